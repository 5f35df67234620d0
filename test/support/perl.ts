import { spawnSync } from 'node:child_process';

/** Prints, for each subject, the offsets of every match and of its groups. It dies if Perl refuses the pattern. */
const PROGRAM = String.raw`
  use JSON::PP;
  no warnings;
  alarm 10;
  my ($pattern, $subjects, $groups) = @{ decode_json(<STDIN>) };
  utf8::upgrade($_) for $pattern, @$subjects;
  my $flags = $pattern =~ s/^\(\*UCP\)// ? 'u' : 'a';
  $pattern =~ s/^\(\*LF\)//;
  my $compiled = eval "qr/\$pattern/$flags" or die;
  my @answers;
  for my $subject (@$subjects) {
    my @found;
    push @found, [map { ($-[$_] // -1) + 0, ($+[$_] // -1) + 0 } 0 .. $groups] while $subject =~ /$compiled/g;
    push @answers, \@found;
  }
  print encode_json(\@answers);`;

export const hasPerl = spawnSync('perl', ['-MJSON::PP', '-e', 'use 5.030']).status === 0;

/** The matches in each subject, with offsets in code points. The list is empty where Perl has no answer. */
export function perlMatches(pattern: string, subjects: string[], groupCount: number): number[][][] {
  const input = JSON.stringify([pattern, subjects, groupCount]);
  const { stdout } = spawnSync('perl', ['-e', PROGRAM], { input, encoding: 'utf8' });
  return JSON.parse(stdout || '[]');
}

import { ENTRIES, type CommandEntry } from './table.js';

function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

function listOf(words: readonly string[]): string {
  return `@(${words.map(quoted).join(', ')})`;
}

function entryOf({ name, help, flags, choices }: CommandEntry): string {
  const flagLines = flags.map(({ spellings, help: flagHelp, value, choices: values = [] }) => {
    const offered = value ? listOf(values) : '$null';
    return `      @{ Names = ${listOf(spellings)}; Help = ${quoted(flagHelp)}; Values = ${offered} }\n`;
  });
  return `    ${quoted(name)} = @{ Help = ${quoted(help)}; Choices = ${listOf(choices)}; Flags = @(\n${flagLines.join('')}    ) }\n`;
}

/** For 5.1 and 7. Where the script offers nothing, PowerShell completes file names. */
export function powerShellScript(): string {
  return `Register-ArgumentCompleter -Native -CommandName xypcre, xypcre.exe, xypcre.cmd -ScriptBlock {
  param($word, $ast, $cursor)
  $commands = [ordered] @{
${ENTRIES.map(entryOf).join('')}  }
  $before = @($ast.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
  $prefix = ''
  $flagName = $before[-1]
  if ($word -match '^(--[\\w-]+)=(.*)') { $flagName, $prefix, $word = $Matches[1], "$($Matches[1])=", $Matches[2] }

  function Offer([string] $text, [string] $help = $text) {
    if (-not $text.StartsWith($word.Trim("'").Trim('"'), 'OrdinalIgnoreCase')) { return }
    $typed = $prefix + $text
    if ($typed -notmatch '^[\\w.=-]+$') {
      $typed = "'" + [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($typed) + "'"
    }
    [Management.Automation.CompletionResult]::new($typed, $text, 'ParameterValue', $help)
  }

  if ($before.Count -lt 2) {
    foreach ($name in $commands.Keys) { Offer $name $commands[$name].Help }
    Offer '--help'
    return Offer '--version'
  }
  $command = $commands[$before[1]]
  if (-not $command -or $before -contains '--') { return }
  $flag = $command.Flags | Where-Object { $_.Names -ccontains $flagName -and $null -ne $_.Values }
  if ($flag -and $flagName -eq '--saved') {
    # The console's code page would garble the names.
    $encoding = [Console]::OutputEncoding
    [Console]::OutputEncoding = [Text.UTF8Encoding]::new()
    try { $names = xypcre completions --names } finally { [Console]::OutputEncoding = $encoding }
    foreach ($name in $names) { Offer $name }
  } elseif ($flag) {
    foreach ($value in $flag.Values) { Offer $value }
  } elseif ($word.StartsWith('-')) {
    foreach ($each in $command.Flags) { Offer $each.Names[0] $each.Help }
  } elseif ($before.Count -eq 2) {
    foreach ($choice in $command.Choices) { Offer $choice }
  }
}
`;
}

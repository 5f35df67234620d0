# Real PCRE regular expressions, from the running xypcre service. For PowerShell 5.1 and 7. MIT licence.
#
#   Import-Module .\xypcre.psm1
#   'a1 b22' | Get-PcreMatch '\d+'
#
# Subjects come from the pipeline, and all go to the service in one call. A failed call throws an exception whose `kind`
# is a word such as 'bad_pattern' or 'killed'. This file is ASCII, because 5.1 would read UTF-8 as ANSI.

Set-StrictMode -Version 3
$ErrorActionPreference = 'Stop'

$NoService = 'no xypcre service is running; start the tray app, or "xypcre serve"'
$ProofMilliseconds = 3000
$JsonToken = [regex]'"(?>[^"\\]+|\\.)*"|[^\s,:"\[\]{}]+|[\[\]{}]'
$JsonWords = @{ true = $true; false = $false; null = $null }

function Get-PcreMatch {
  <#
  .SYNOPSIS
  Writes each match in each subject.
  .EXAMPLE
  'a1 b22' | Get-PcreMatch '\d+'
  #>
  [CmdletBinding(PositionalBinding = $false)]
  param(
    [Parameter(Position = 0)] [object] $Pattern,
    [Parameter(ValueFromPipeline)] [string[]] $InputObject,
    [int] $Index, [string] $Saved, [switch] $IgnoreCase, [switch] $Unicode, [switch] $Fixed, [switch] $Cure, [int] $TimeoutMs
  )
  begin { $subjects = [Collections.Generic.List[string]]::new() }
  process { if ($null -ne $InputObject) { $subjects.AddRange($InputObject) } elseif ($MyInvocation.ExpectingInput) { $subjects.Add('') } }
  end { Invoke-OnSubjects $PSCmdlet pcrematch $subjects @{ format = 'list' } }
}

function Get-PcreCapture {
  <#
  .SYNOPSIS
  Writes one group of each match. -Group is its number or its name, and is 1 by default.
  .EXAMPLE
  'width=80' | Get-PcreCapture '=(?<value>\d+)' -Group value
  #>
  [CmdletBinding(PositionalBinding = $false)]
  param(
    [Parameter(Position = 0)] [object] $Pattern,
    [Parameter(Position = 1)] [Alias('Index')] [string] $Group,
    [Parameter(ValueFromPipeline)] [string[]] $InputObject,
    [string] $Saved, [switch] $IgnoreCase, [switch] $Unicode, [switch] $Fixed, [switch] $Cure, [int] $TimeoutMs
  )
  begin { $subjects = [Collections.Generic.List[string]]::new() }
  process { if ($null -ne $InputObject) { $subjects.AddRange($InputObject) } elseif ($MyInvocation.ExpectingInput) { $subjects.Add('') } }
  end { Invoke-OnSubjects $PSCmdlet pcrecapture $subjects @{ format = 'list' } }
}

function Split-PcreText {
  <#
  .SYNOPSIS
  Writes the pieces between the matches in each subject.
  .EXAMPLE
  'MyTaxFile' | Split-PcreText '(?=[A-Z])'
  #>
  [CmdletBinding(PositionalBinding = $false)]
  param(
    [Parameter(Position = 0)] [object] $Pattern,
    [Parameter(ValueFromPipeline)] [string[]] $InputObject,
    [string] $Saved, [switch] $IgnoreCase, [switch] $Unicode, [switch] $Fixed, [switch] $Cure, [int] $TimeoutMs
  )
  begin { $subjects = [Collections.Generic.List[string]]::new() }
  process { if ($null -ne $InputObject) { $subjects.AddRange($InputObject) } elseif ($MyInvocation.ExpectingInput) { $subjects.Add('') } }
  end { Invoke-OnSubjects $PSCmdlet pcresplit $subjects @{ format = 'list' } }
}

function Edit-PcreText {
  <#
  .SYNOPSIS
  Writes each subject with its matches replaced. Put the replacement in single quotes, or PowerShell expands $1.
  .EXAMPLE
  '10-20' | Edit-PcreText '(\d+)-(\d+)' '$2-$1'
  #>
  [CmdletBinding(PositionalBinding = $false)]
  param(
    [Parameter(Position = 0)] [object] $Pattern,
    [Parameter(Position = 1)] [object] $Replacement,
    [Parameter(ValueFromPipeline)] [string[]] $InputObject,
    [ValidateSet('xypcre', 'extended', 'literal')] [string] $Mode, [int] $Max,
    [string] $Saved, [switch] $IgnoreCase, [switch] $Unicode, [switch] $Fixed, [switch] $Cure, [int] $TimeoutMs
  )
  begin { $subjects = [Collections.Generic.List[string]]::new() }
  process { if ($null -ne $InputObject) { $subjects.AddRange($InputObject) } elseif ($MyInvocation.ExpectingInput) { $subjects.Add('') } }
  end { Invoke-OnSubjects $PSCmdlet pcrereplace $subjects @{} }
}

function Test-PcreMatch {
  <#
  .SYNOPSIS
  Writes $true or $false for each subject.
  .EXAMPLE
  if ('IMG_01.JPG' | Test-PcreMatch '\.jpe?g$' -IgnoreCase) { 'a photo' }
  #>
  [CmdletBinding(PositionalBinding = $false)]
  param(
    [Parameter(Position = 0)] [object] $Pattern,
    [Parameter(ValueFromPipeline)] [string[]] $InputObject,
    [string] $Saved, [switch] $IgnoreCase, [switch] $Unicode, [switch] $Fixed, [switch] $Cure, [int] $TimeoutMs
  )
  begin { $subjects = [Collections.Generic.List[string]]::new() }
  process { if ($null -ne $InputObject) { $subjects.AddRange($InputObject) } elseif ($MyInvocation.ExpectingInput) { $subjects.Add('') } }
  end { Invoke-OnSubjects $PSCmdlet pcretest $subjects @{} }
}

function Invoke-Xypcre {
  <#
  .SYNOPSIS
  Calls any method of the service, with its parameters in a hashtable, or by position in an array.
  .EXAMPLE
  Invoke-Xypcre settings.set @{ timeoutMs = 60000 }
  #>
  [CmdletBinding()]
  param([Parameter(Mandatory)] [string] $Method, [object] $Params = @{})
  try { Invoke-Method $Method $Params } catch { Stop-Command $PSCmdlet $_.Exception }
}

# ---- Calls ----

# The service's name for each parameter of the commands above.
$ParameterNames = @{
  Pattern = 'pattern'; Replacement = 'replace'; Index = 'index'; Group = 'index'; Mode = 'mode'; Max = 'max'; Saved = 'saved'
  IgnoreCase = 'ignoreCase'; Unicode = 'unicode'; Fixed = 'fixed'; Cure = 'cure'; TimeoutMs = 'timeoutMs'
}

function Invoke-OnSubjects($Command, [string] $Method, $Subjects, [hashtable] $Params) {
  foreach ($given in $Command.MyInvocation.BoundParameters.GetEnumerator()) {
    if ($ParameterNames.ContainsKey($given.Key)) { $Params[$ParameterNames[$given.Key]] = $given.Value }
  }
  $Params.string = $Subjects.ToArray()
  if ($Params.ContainsKey('mode')) { $Params.mode = $Params.mode.ToLowerInvariant() }
  try {
    foreach ($name in 'pattern', 'replace') {
      if ($Params.ContainsKey($name)) { $Params[$name] = ConvertTo-Text $name $Params[$name] }
    }
    $results = Invoke-Method $Method $Params
  } catch {
    Stop-Command $Command $_.Exception
  }
  foreach ($result in $results) { $result }
}

# A [string] parameter would take a mistyped variable for empty text, and a script block for its source.
function ConvertTo-Text([string] $Name, $Value) {
  if ($null -ne $Value -and $Value -isnot [scriptblock]) { return "$Value" }
  $details = [pscustomobject] @{ kind = 'bad_params'; param = $Name }
  throw (New-Failure "$Name must be text, not `$null or a script block" $details)
}

function Invoke-Method([string] $Method, $Params) {
  $request = @{ jsonrpc = '2.0'; id = 1; method = $Method; params = (ConvertTo-PlainValue $Params) }
  $reply = Read-Json (Send-Request (Write-Json $request))
  if ($reply.PSObject.Properties['error']) { throw (New-Failure $reply.error.message $reply.error.data) }
  # An array goes to the pipeline item by item, and its items stay whole.
  $reply.result
}

# `$Details` become members of the exception: `kind`, and `offset` or `param` where the service gives them.
function New-Failure([string] $Message, $Details = [pscustomobject] @{ kind = 'unavailable' }) {
  $failure = [InvalidOperationException]::new($Message)
  foreach ($detail in $Details.PSObject.Properties) {
    $failure.Data[$detail.Name] = $detail.Value
    Add-Member -InputObject $failure -NotePropertyName $detail.Name -NotePropertyValue $detail.Value
  }
  $failure
}

# Reports an error as the command's own, so that it points at the caller's line, and its id starts with the kind.
function Stop-Command($Command, [Exception] $Failure) {
  $record = [Management.Automation.ErrorRecord]::new($Failure, [string] $Failure.Data['kind'], 'NotSpecified', $null)
  $Command.ThrowTerminatingError($record)
}

# ---- HTTP, on a bare socket: Invoke-RestMethod may use a proxy, and need not keep to the connection that was proved ----

function Send-Request([string] $Json) {
  $service = Read-ServiceFile
  $client = [Net.Sockets.TcpClient]::new([Net.Sockets.AddressFamily]::InterNetwork)
  try {
    Connect-Service $client $service
    $body = [Text.Encoding]::UTF8.GetBytes($Json)
    Write-Head $client 'POST' $service.port @(
      "Authorization: Bearer $($service.token)", "User-Agent: $(Get-ScriptName)"
      "Content-Length: $($body.Length)", 'Connection: close'
    )
    $stream = $client.GetStream()
    $stream.Write($body, 0, $body.Length)
    # Ctrl-C cannot interrupt a blocking read, but it can stop this loop.
    while (-not $client.Client.Poll(100000, 'SelectRead')) {}
    $length = [regex]::Match((Read-Head $client), '(?im)^Content-Length: (\d+)').Groups[1].Value
    $bytes = [IO.BinaryReader]::new($stream).ReadBytes([int] $length)
    if (-not $length -or $bytes.Length -lt [int] $length) { throw [IO.IOException]::new() }
    [Text.Encoding]::UTF8.GetString($bytes)
  } catch [IO.IOException] {
    throw (New-Failure 'the connection to the xypcre service was closed')
  } finally {
    # Also after Ctrl-C: the service ends the job of a caller that has gone.
    $client.Close()
  }
}

# After a crash, another program may have the port. Only the service can answer this challenge.
function Connect-Service($Client, $Service) {
  $challenge = [guid]::NewGuid().ToString('N')
  try {
    $Client.NoDelay = $true
    $Client.ReceiveTimeout = $ProofMilliseconds
    $Client.Connect([Net.IPAddress]::Loopback, $Service.port)
    Write-Head $Client 'HEAD' $Service.port "Xypcre-Challenge: $challenge"
    $head = Read-Head $Client
    $Client.ReceiveTimeout = 0
  } catch {
    throw (New-Failure $NoService)
  }
  $hmac = [Security.Cryptography.HMACSHA256]::new([Text.Encoding]::UTF8.GetBytes($Service.token))
  $proof = $hmac.ComputeHash([Text.Encoding]::UTF8.GetBytes("$($Service.port):$challenge"))
  if ($head -notmatch "(?m)^Xypcre-Proof: $([BitConverter]::ToString($proof).Replace('-', ''))\r$") {
    throw (New-Failure $NoService)
  }
}

function Write-Head($Client, [string] $Verb, [int] $Port, [string[]] $Headers) {
  $lines = @("$Verb /rpc HTTP/1.1", "Host: 127.0.0.1:$Port") + $Headers + @('', '')
  $bytes = [Text.Encoding]::UTF8.GetBytes($lines -join "`r`n")
  $Client.GetStream().Write($bytes, 0, $bytes.Length)
}

# Reads a byte at a time, so as to take nothing of the body.
function Read-Head($Client) {
  $stream = $Client.GetStream()
  $head = ''
  while (-not $head.EndsWith("`r`n`r`n", 'Ordinal')) {
    $byte = $stream.ReadByte()
    if ($byte -lt 0 -or $head.Length -gt 8192) { throw [IO.IOException]::new() }
    $head += [char] $byte
  }
  $head
}

function Read-ServiceFile {
  try {
    $service = Read-Json ([IO.File]::ReadAllText([IO.Path]::Combine((Get-StateFolder), 'service.json')))
    @{ port = [int] $service.port; token = [string] $service.token }
  } catch {
    throw (New-Failure $NoService)
  }
}

function Get-StateFolder {
  if ($env:XYPCRE_HOME) { return $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($env:XYPCRE_HOME) }
  # 5.1 runs only on Windows, and has no $IsMacOS.
  if ([Environment]::OSVersion.Platform -eq 'Win32NT') { return "$env:APPDATA\xypcre" }
  if ($IsMacOS) { return "$HOME/Library/Application Support/xypcre" }
  if ($env:XDG_CONFIG_HOME) { "$env:XDG_CONFIG_HOME/xypcre" } else { "$HOME/.config/xypcre" }
}

# The outermost script on the call stack, which is the one that the user has started.
function Get-ScriptName {
  $name = 'PowerShell'
  foreach ($frame in Get-PSCallStack) {
    if ($frame.ScriptName -and $frame.ScriptName -ne $PSCommandPath) { $name = [IO.Path]::GetFileName($frame.ScriptName) }
  }
  $name -replace '[\x00-\x1f\x7f]', '?'
}

# ---- JSON ----

# ConvertTo-Json would write a switch, a file, or in 5.1 a line from Get-Content, as an object with all its members.
function ConvertTo-PlainValue($Value) {
  if ($Value -is [switch]) { return [bool] $Value }
  if ($null -eq $Value -or $Value -is [bool] -or $Value -is [int] -or $Value -is [long] -or $Value -is [double]) { return $Value }
  if ($Value -is [string[]]) { return , [string[]] $Value.Clone() }
  if ($Value -is [Collections.IDictionary]) {
    $plain = @{}
    foreach ($key in $Value.PSBase.Keys) { $plain[$key] = ConvertTo-PlainValue $Value[$key] }
    return $plain
  }
  if ($Value -is [Management.Automation.PSCustomObject]) {
    $plain = @{}
    foreach ($member in $Value.PSObject.Properties) { $plain[$member.Name] = ConvertTo-PlainValue $member.Value }
    return $plain
  }
  if ($Value -is [Collections.IList]) { return , @(foreach ($item in $Value) { , (ConvertTo-PlainValue $item) }) }
  "$Value"
}

# Surrogates are escaped, because UTF-8 cannot hold a lone one, and a file name on Windows may have one.
function Write-Json($Value) {
  $json = ConvertTo-Json -InputObject $Value -Depth 5 -Compress
  [regex]::Replace($json, '[\ud800-\udfff]', { param($unit) '\u{0:x4}' -f [int] $unit.Value[0] })
}

# ConvertFrom-Json would turn text that looks like a date into a DateTime.
function Read-Json([string] $Json) {
  $outer = [Collections.Stack]::new()
  # The values so far of the innermost array or object. In an object, names and values alternate.
  $values = [Collections.ArrayList]::new()
  foreach ($match in $JsonToken.Matches($Json)) {
    $token = $match.Value
    $first = $token[0]
    if ($first -eq '"') {
      $value = [regex]::Unescape($token.Substring(1, $token.Length - 2))
    } elseif ($first -eq '[' -or $first -eq '{') {
      $outer.Push($values)
      $values = [Collections.ArrayList]::new()
      continue
    } elseif ($first -eq ']') {
      $value = $values.ToArray()
      $values = $outer.Pop()
    } elseif ($first -eq '}') {
      $members = [ordered] @{}
      for ($at = 0; $at -lt $values.Count; $at += 2) { $members[$values[$at]] = $values[$at + 1] }
      $value = [pscustomobject] $members
      $values = $outer.Pop()
    } elseif ($JsonWords.ContainsKey($token)) {
      $value = $JsonWords[$token]
    } else {
      # Adding a string to a number parses it, whatever the culture.
      $value = 0 + $token
    }
    [void] $values.Add($value)
  }
  $values[0]
}

Export-ModuleMember Get-PcreMatch, Get-PcreCapture, Split-PcreText, Edit-PcreText, Test-PcreMatch, Invoke-Xypcre

/*
 * bin\xypcre.exe: the xypcre command on Windows. It runs the app's own executable as Node.
 *
 * A batch file cannot do this job. cmd parses its arguments a second time, which loses ^, and a script that runs it
 * without `call` never continues.
 */

#include <stdio.h>
#include <wchar.h>
#include <windows.h>

/* The longest path, and the longest command line. */
#define MAX_TEXT 32768
#define EXIT_ERROR 2

static HANDLE child;

static int fail(const char *what) {
  fprintf(stderr, "xypcre: cannot %s (Windows error %lu)\n", what, GetLastError());
  return EXIT_ERROR;
}

/* The folder above bin. Links are resolved, so that a link to this program can stand on the PATH. */
static BOOL find_app_folder(wchar_t *folder) {
  static wchar_t resolved[MAX_TEXT];
  if (GetModuleFileNameW(NULL, folder, MAX_TEXT) == 0) return FALSE;

  HANDLE self = CreateFileW(folder, 0, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
  DWORD length = GetFinalPathNameByHandleW(self, resolved, MAX_TEXT, 0);
  CloseHandle(self);
  /* The result starts with \\?\, which Node does not take for a script. A network path stays as it was given. */
  if (length > 6 && length < MAX_TEXT && resolved[5] == L':') wcscpy(folder, resolved + 4);

  for (int level = 0; level < 2; level++) {
    wchar_t *separator = wcsrchr(folder, L'\\');
    if (!separator) return FALSE;
    *separator = L'\0';
  }
  return TRUE;
}

/* The command line after the program's name, exactly as it came. In that name, a backslash escapes nothing. */
static const wchar_t *arguments(void) {
  const wchar_t *at = GetCommandLineW();
  for (BOOL quoted = FALSE; *at && (quoted || (*at != L' ' && *at != L'\t')); at++) {
    if (*at == L'"') quoted = !quoted;
  }
  return at;
}

/* The child shares the console, so it gets each event too, and ends by itself after cleaning up. */
static BOOL WINAPI on_console_event(DWORD event) {
  /* For the other events, Windows ends this process as soon as the handler returns, and the job then ends the child. */
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) WaitForSingleObject(child, INFINITE);
  return TRUE;
}

/* Makes the child end when this process does, however that happens. What the child starts, such as the tray app, stays. */
static void bind_child(void) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
      .BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK,
  };
  HANDLE job = CreateJobObjectW(NULL, NULL);
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(job, child);
}

static HANDLE inheritable(DWORD stream) {
  HANDLE handle = GetStdHandle(stream);
  SetHandleInformation(handle, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  return handle;
}

int wmain(void) {
  static wchar_t folder[MAX_TEXT], app[2 * MAX_TEXT], command_line[4 * MAX_TEXT];
  if (!find_app_folder(folder)) return fail("find its own folder");
  swprintf(app, ARRAYSIZE(app), L"%ls\\xypcre.exe", folder);
  swprintf(command_line, ARRAYSIZE(command_line), L"\"%ls\" \"%ls\\resources\\app.asar\\dist\\xypcre.cjs\"%ls", app,
           folder, arguments());
  SetEnvironmentVariableW(L"ELECTRON_RUN_AS_NODE", L"1");

  /* The app is not a console program, so it gets the standard streams only if they are passed to it. */
  STARTUPINFOW startup = {
      .cb = sizeof startup,
      .dwFlags = STARTF_USESTDHANDLES,
      .hStdInput = inheritable(STD_INPUT_HANDLE),
      .hStdOutput = inheritable(STD_OUTPUT_HANDLE),
      .hStdError = inheritable(STD_ERROR_HANDLE),
  };
  PROCESS_INFORMATION process;
  if (!CreateProcessW(app, command_line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &startup, &process))
    return fail("start the app's xypcre.exe, which must be in the folder above this program's");
  child = process.hProcess;
  bind_child();
  SetConsoleCtrlHandler(on_console_event, TRUE);
  ResumeThread(process.hThread);

  DWORD status = EXIT_ERROR;
  WaitForSingleObject(child, INFINITE);
  GetExitCodeProcess(child, &status);
  return (int)status;
}

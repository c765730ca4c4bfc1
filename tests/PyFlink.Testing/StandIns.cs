namespace PyFlink.Testing;

/// <summary>
/// Shell scripts that stand in for Python and Java, and note how they were called. A test that uses
/// them is skipped on Windows.
/// </summary>
internal sealed class StandIns : IDisposable
{
    private readonly TempFolder _folder = new();

    public StandIns()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-ins are shell scripts.");
        _folder.Write("calls", "");
    }

    /// <summary>The folder to use as PATH, or to put first in it.</summary>
    public string Bin => _folder["bin"];

    /// <summary>Every call of Python, as one line of arguments.</summary>
    public string[] PythonCalls => File.ReadAllLines(_folder["calls"]);

    /// <summary>Where a script can leave things for the test: <c>$NOTES</c>.</summary>
    public TempFolder Notes => _folder;

    /// <summary>
    /// A Python that makes virtual environments, whose pip installs an empty Flink and a module for
    /// each other package.
    /// </summary>
    /// <param name="beforePip">Shell commands that may fail an installation.</param>
    /// <param name="pytest">Shell commands that stand for a run of pytest.</param>
    public string Python(
        string name = "python3",
        string version = "3.11.7",
        string machine = "x86_64",
        string beforePip = "",
        string pytest = ""
    ) =>
        Script(
            $"bin/{name}",
            $$"""
            echo "$*" >> "$NOTES/calls"
            home="$(dirname "$(dirname "$0")")/pyflink"
            case "$1 $2" in
            "-m venv") mkdir -p "$3/bin"; cp "$0" "$3/bin/python" ;;
            "-m pip")
                env | grep ^PIP_ > "$NOTES/pip-variables"
                {{beforePip}}
                for word; do
                    case "$previous $word" in
                    "--target "*) target="$word"; mkdir -p "$target" ;;
                    "--constraint "*) cp "$word" "$NOTES/constraints" ;;
                    *" apache-flink=="*) mkdir -p "$home/lib"; touch "$home/lib/flink-dist-${word#*==}.jar" ;;
                    *==*) echo "for this machine" > "$target/${word%%==*}.py" ;;
                    esac
                    previous="$word"
                done ;;
            "-c "*) :
                {{pytest}} ;;
            *) [ -d "$home" ] && found="\"$home\"" || found=null
                printf '{"executable": "%s", "version": "{{version}}", "machine": "{{machine}}", "glibc": "2.36", "engine": %s}\n' \
                    "$0" "$found" ;;
            esac
            """
        );

    /// <param name="job">
    /// Shell commands that stand for Flink. <c>$APP</c> is the entry script's folder, and
    /// <c>$LOG</c> the log.
    /// </param>
    public string Java(string job = "", string version = "11.0.25", string path = "bin/java") =>
        Script(
            path,
            $$"""
            if [ "$2" = -version ]; then echo 'openjdk version "{{version}}" 2024-10-15' >&2; exit; fi
            printf '%s\n' "$@" > "$NOTES/java-arguments"
            env > "$NOTES/java-variables"
            for word; do [ "$previous" = -py ] && APP="$(dirname "$word")"; previous="$word"; done
            LOG="$FLINK_LOG_DIR/flink.log"
            {{job}}
            """
        );

    public string Script(string path, string body)
    {
        var file = _folder.Write(
            path,
            $"#!/bin/sh\nPATH=/usr/bin:/bin\nNOTES='{_folder.Path}'\n{body}\n"
        );
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(
                file,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
        }

        return file;
    }

    public void Dispose() => _folder.Dispose();
}

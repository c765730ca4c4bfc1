using System.Globalization;

namespace PyFlink.Testing;

/// <summary>
/// A real PostgreSQL on loopback, which asks for a password. Its programs are looked for among
/// the <see cref="Judges"/>, and then where Debian keeps them. Without them the test is skipped.
/// </summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string User = "flink";
    public const string Password = "only-for-tests";
    public const string Database = "postgres";

    private const string DebianVersions = "/usr/lib/postgresql";

    /// <summary>PostgreSQL refuses to run as root. This is the user and group "nobody".</summary>
    private const string Nobody = "65534";

    private readonly string _programs;
    private readonly TempFolder _folder = new();
    private RunningProcess? _process;

    private PostgresServer(string programs) => _programs = programs;

    public int Port { get; } = FreePort.Find();

    public string JdbcUrl => $"jdbc:postgresql://127.0.0.1:{PortText}/{Database}";

    private string PortText => Port.ToString(CultureInfo.InvariantCulture);

    public static async Task<PostgresServer> StartAsync()
    {
        var server = new PostgresServer(FindPrograms());
        try
        {
            await server.LaunchAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs SQL, which must succeed.</summary>
    /// <returns>Its rows, with a bar between the columns.</returns>
    public async Task<string[]> RunAsync(string sql)
    {
        var output = await Command("psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-c", sql)
            .SucceedAsync();
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    public async ValueTask DisposeAsync()
    {
        if (_process is not null)
        {
            // A killed server would leave its shared memory behind.
            await Command("pg_ctl", "stop", "--mode=immediate").RunAsync(CancellationToken.None);
            await _process.DisposeAsync();
        }

        _folder.Dispose();
    }

    private static string FindPrograms()
    {
        var machine = Judges.Machine();
        var debian = Directory.Exists(DebianVersions)
            ? Directory.GetDirectories(DebianVersions).Max()
            : null;
        var initdb = machine.FindProgram("initdb")
            ?? machine.FindProgram("initdb", $"{debian}/bin");
        Assert.SkipWhen(initdb is null, "PostgreSQL's initdb is not in PYFLINK_JUDGES.");

        // It may be a link, with no psql beside it.
        return FileState.Resolve(initdb!).DirectoryName!;
    }

    private async Task LaunchAsync()
    {
        var passwordFile = _folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
        {
            await Judges.RunAsync("chown", "-R", Nobody, _folder.Path);
        }

        await Command(
                "initdb",
                "--username",
                User,
                "--pwfile",
                passwordFile,
                "--no-sync",
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--no-locale"
            )
            .SucceedAsync();
        _process = new(Command("postgres", "-h", "127.0.0.1", "-k", "", "-F"));
        await _process.WaitUntilAsync(() =>
            _process.Errors.Any(line =>
                line.EndsWith("ready to accept connections", StringComparison.Ordinal)
            )
        );
    }

    private ChildProcess Command(string name, params string[] arguments)
    {
        var program = Path.Combine(_programs, name);
        var command = Environment.IsPrivilegedProcess
            ? Judges.Command(
                "setpriv",
                ["--reuid", Nobody, "--regid", Nobody, "--clear-groups", program, .. arguments]
            )
            : new(Judges.Machine(), program, arguments);
        return command with
        {
            WorkingFolder = _folder.Path,
            Variables = new Dictionary<string, string?>
            {
                ["HOME"] = _folder.Path,
                ["PGDATA"] = _folder["data"],
                ["PGHOST"] = "127.0.0.1",
                ["PGPORT"] = PortText,
                ["PGUSER"] = User,
                ["PGPASSWORD"] = Password,
                ["PGDATABASE"] = Database,
            },
        };
    }
}

using System.Globalization;
using System.Net;
using System.Net.Sockets;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Engines.Local;

/// <summary>The properties that say how a job is run here.</summary>
/// <param name="WebPort">Null for any free port.</param>
internal sealed record RunSettings(
    bool WaitForInserts,
    bool IsolateUdfs,
    bool Verbose,
    int? WebPort
)
{
    /// <summary>Spark refuses lower ports, and so does the system unless we are root.</summary>
    private const int LowestPort = 1024;

    public bool AsService { get; init; }

    public static RunSettings Read(Project project) =>
        new(
            project[RunProperties.WaitForInserts].Flag(),
            project[RunProperties.IsolateUdfs].Flag(),
            project[RunProperties.VerboseRun].Flag(),
            ReadPort(project[RunProperties.WebPort])
        )
        {
            AsService = project[RunProperties.RunAsService].Flag(),
        };

    /// <summary>The port that the web UI is to have: the user's, or one that is free now.</summary>
    public int ClaimWebPort(Project project)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, WebPort ?? 0);
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException exception)
        {
            throw Problems.WebPortTaken.Exception(
                project[RunProperties.WebPort].Location,
                $"The web UI cannot have port {WebPort}: {exception.Message.TrimEnd('.')}.",
                "Stop the program that has it, or set WebPort to another."
            );
        }
    }

    private static int? ReadPort(Setting setting)
    {
        if (setting.Text is null or "0")
        {
            return null;
        }

        return
            ushort.TryParse(
                setting.Text,
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var port
            )
            && port >= LowestPort
            ? port
            : throw setting.Invalid($"Write a port from {LowestPort} to {ushort.MaxValue}.");
    }
}

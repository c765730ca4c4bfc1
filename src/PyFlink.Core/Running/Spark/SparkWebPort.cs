using System.Globalization;
using System.Net;
using System.Net.Sockets;
using PyFlink.Core.Diagnostics;
using PyFlink.Core.Projects;

namespace PyFlink.Core.Running.Spark;

internal static class SparkWebPort
{
    // Spark refuses the ports below this one, whoever runs it.
    private const int Lowest = 1024;

    /// <summary>The port that the setting names, or else a free one.</summary>
    public static int Choose(Setting setting)
    {
        var wanted = Read(setting);
        try
        {
            // Spark would move on to the next port in silence, and the printed address be wrong.
            using var listener = new TcpListener(IPAddress.Loopback, wanted);
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException exception)
        {
            throw Problems.SparkPortTaken.Exception(setting.Location,
                $"Spark's web UI cannot listen on port {wanted}: {exception.Message.TrimEnd('.')}.",
                $"Stop the program that has the port, or change {setting.Name}.");
        }
    }

    private static int Read(Setting setting) =>
        ushort.TryParse(setting.Text ?? "0", CultureInfo.InvariantCulture, out var port)
        && port is 0 or >= Lowest
            ? port
            : throw setting.Invalid($"Write a port from {Lowest} to {ushort.MaxValue}.");
}

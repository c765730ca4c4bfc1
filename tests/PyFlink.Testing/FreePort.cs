using System.Net;
using System.Net.Sockets;

namespace PyFlink.Testing;

internal static class FreePort
{
    /// <summary>The first of some neighbouring loopback ports on which nothing listens.</summary>
    public static int Find(int count = 1)
    {
        while (true)
        {
            // Below the ports that the system hands out, so no client takes it meanwhile.
            var first = Random.Shared.Next(20_000, 32_000);
            if (Enumerable.Range(first, count).All(IsFree))
            {
                return first;
            }
        }
    }

    private static bool IsFree(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}

using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Beamformer.Tests;

/// <summary>Hamlib's own rotctld, with its dummy rotator and the stock limits. It turns at 6° a second.</summary>
internal sealed class HamlibRotator(Process process, int port) : IDisposable
{
    public int Port => port;

    public string Url => $"rotctld://127.0.0.1:{port}";

    public static async Task<HamlibRotator> Start()
    {
        var port = FreePort();
        var process = Process.Start(Repository.Program("rotctld"), ["-m", "1", "-T", "127.0.0.1", "-t", $"{port}"]);
        await Eventually.True(() => IsListening(port), "rotctld listens");
        return new HamlibRotator(process, port);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static bool IsListening(int port) =>
        System
            .Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties()
            .GetActiveTcpListeners()
            .Any(listener => listener.Port == port);
}

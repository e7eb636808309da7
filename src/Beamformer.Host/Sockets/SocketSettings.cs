using System.Net;

namespace Beamformer.Host.Sockets;

/// <summary>Where SCPI and rotctld listen. A port that is null is off, and 0 takes a free one.</summary>
internal sealed record SocketSettings
{
    public int? ScpiPort { get; init; }

    /// <summary>The n-th turns the n-th beam.</summary>
    public IReadOnlyList<int> RotctldPorts { get; init; } = [];

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>Null admits loopback clients only.</summary>
    public AllowList? Allowed { get; init; }

    public bool Admits(IPAddress client) => Allowed?.Allows(client) ?? IPAddress.IsLoopback(client);
}

using Beamformer.Hardware.Instruments;
using Beamformer.Host.Contracts;
using Beamformer.Host.Http;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Serving;

internal sealed record ServiceOptions
{
    public IReadOnlyList<Uri> Urls { get; init; } = [new(ServiceAddress.DefaultUrl)];

    public AccessPolicy Access { get; init; } = new();

    public SocketSettings Sockets { get; init; } = new();

    /// <summary>Beside those of the configuration.</summary>
    public IReadOnlyList<NamedInstrument> Instruments { get; init; } = [];

    public bool Simulate { get; init; }

    public bool AllowCalibrationInZones { get; init; }

    /// <summary>Null for the user's own state directory.</summary>
    public string? StateDirectory { get; init; }

    public Action<string>? BusLog { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;
}

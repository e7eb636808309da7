using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Configuration;

/// <summary>A file of hw-config/, as it is written.</summary>
internal sealed record ConfigurationFile : HardwareSettings
{
    public const int CurrentVersion = 1;

    public required int Version { get; init; }

    public string? Id { get; init; }

    public string? Name { get; init; }

    public required FrequencyBand Band { get; init; }

    public required ArraySection Array { get; init; }

    public RfChain? Rf { get; init; }

    public IReadOnlyList<ZoneSection> KeepOut { get; init; } = [];

    /// <summary>By part, a folder of Touchstone files or a CSV file.</summary>
    public IReadOnlyDictionary<string, string>? StateTables { get; init; }

    /// <summary>By name, the URL of an instrument or a positioner.</summary>
    public IReadOnlyDictionary<string, string>? Instruments { get; init; }
}

internal sealed record ZoneSection : KeepOutZone
{
    /// <summary>A table in the place of <see cref="KeepOutZone.Horizon"/>.</summary>
    public string? HorizonFile { get; init; }
}

internal sealed record ArraySection
{
    public required double RadiusM { get; init; }

    public GridKind? Grid { get; init; }

    public int? Subdivisions { get; init; }

    public int? Rings { get; init; }

    public double? MaxThetaDeg { get; init; }

    public double? AxisRatio { get; init; }

    public string? PositionsFile { get; init; }

    public string? CouplingFile { get; init; }

    public CouplingModel CouplingModel { get; init; }

    public ElementSection Element { get; init; } = new();

    public IReadOnlyList<int> Disabled { get; init; } = [];

    public Mounting Mounting { get; init; } = new();
}

internal enum GridKind
{
    Geodesic,
    Equiangular,
}

internal enum ElementModel
{
    RaisedCosine,
    Isotropic,
    CosinePower,
    File,
    Embedded,
    Patch,
}

/// <summary>The point to which an embedded pattern's phase is referred.</summary>
internal enum PhaseOrigin
{
    Array,
    Element,
}

internal sealed record ElementSection
{
    public ElementModel Model { get; init; }

    public double? Exponent { get; init; }

    public string? File { get; init; }

    public string? Files { get; init; }

    public PhaseOrigin? Origin { get; init; }

    public PatchPolarization? Polarization { get; init; }
}

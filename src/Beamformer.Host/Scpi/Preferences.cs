using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Scpi;

internal enum SweptAxis
{
    Theta,
    Phi,
    Azimuth,
    Elevation,
    Frequency,
}

/// <summary>The settings that are no part of a beam, as *RST leaves them.</summary>
internal sealed record Preferences
{
    /// <summary>The size of a number in a block, or 0 for text.</summary>
    public int RealBits { get; init; } = 64;

    public bool IsSwapped { get; init; }

    public SweptAxis Axis { get; init; } = SweptAxis.Phi;

    public SweepRange Range { get; init; } = new(0, 359, 1);

    /// <summary>Whether INITiate leaves the start of the scan to *TRG.</summary>
    public bool StartsOnTrigger { get; init; }

    /// <summary>The timing of the next scan, and its steps unless it is the sweep above.</summary>
    public ScanRequest Scan { get; init; } = new();
}

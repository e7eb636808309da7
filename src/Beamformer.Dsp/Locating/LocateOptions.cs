using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Locating;

/// <summary>How directions are found.</summary>
public enum LocateMethod
{
    /// <summary>The power of a matched beam. Robust, but it resolves no better than a beamwidth.</summary>
    BeamScan,

    /// <summary>Capon's minimum-variance beam.</summary>
    Mvdr,

    /// <summary>The distance from the signal subspace.</summary>
    Music,

    /// <summary>A joint fit of plane waves. It works on coherent sources and on a single snapshot.</summary>
    LeastSquares,
}

/// <summary>How the recording's band is treated.</summary>
public enum LocateDomain
{
    /// <summary>All of it as one frequency.</summary>
    Narrowband,

    /// <summary>Each FFT bin at its own frequency.</summary>
    Bins,

    /// <summary>The bins' phase modes, averaged over frequency, which separates a source from its echoes.</summary>
    PhaseModes,
}

/// <summary>What is left unset is chosen from the recording.</summary>
public sealed record LocateOptions
{
    /// <summary>How many sources to find, from 1 to 16.</summary>
    public int? Sources { get; init; }

    /// <summary>By default MUSIC, or least squares where MUSIC's directions do not explain the recording.</summary>
    public LocateMethod? Method { get; init; }

    /// <summary>By default it follows from the sample rate, the array, and whether the sources are coherent.</summary>
    public LocateDomain? Domain { get; init; }

    /// <summary>The radio frequency that is 0 Hz in the samples, in place of the recording's own.</summary>
    public double? FrequencyHz { get; init; }

    /// <summary>For polarised elements.</summary>
    public Polarization Polarization { get; init; }
}

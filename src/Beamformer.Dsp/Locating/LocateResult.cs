using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Locating;

/// <summary>A source in the far field.</summary>
/// <param name="Direction">Where it lies, in the array's frame.</param>
/// <param name="PowerDb">What an element of unit gain receives from it, relative to a sample of magnitude 1.</param>
public sealed record LocatedSource(Direction Direction, double PowerDb);

/// <summary>What was found in a recording, and how.</summary>
public sealed class LocateResult
{
    internal LocateResult(
        IReadOnlyList<LocatedSource> sources,
        double frequencyHz,
        LocateMethod method,
        LocateDomain domain,
        IReadOnlyList<string> warnings,
        SphereMap map
    ) => (Sources, FrequencyHz, Method, Domain, Warnings, Map) = (sources, frequencyHz, method, domain, warnings, map);

    /// <summary>Strongest first. Empty if nothing stands out from the noise.</summary>
    public IReadOnlyList<LocatedSource> Sources { get; }

    /// <summary>The recording's centre, or for real samples the centre of their power.</summary>
    public double FrequencyHz { get; }

    /// <summary>The method that gave the directions.</summary>
    public LocateMethod Method { get; }

    /// <summary>How the band was treated.</summary>
    public LocateDomain Domain { get; }

    /// <summary>Reasons to doubt the result.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal SphereMap Map { get; }
}

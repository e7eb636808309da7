namespace Beamformer.Dsp.Design;

/// <summary>What an array that is yet to be built must do.</summary>
public sealed record DesignWish
{
    private const double MaxBandRatio = 10;

    /// <summary>The frequencies to cover, up to 10:1.</summary>
    public required FrequencyBand Band { get; init; }

    /// <summary>The least directivity towards any aim and at any frequency, from 3 to 40 dBi.</summary>
    public required double DirectivityDbi { get; init; }

    /// <summary>The lowest elevation to cover. By default, the whole sphere is covered.</summary>
    public double MinElevationDeg { get; init; } = -90;

    internal void Validate()
    {
        Band.Validated("band");
        Require.InRange(Band.MinHz, 1e3, 1e13, "band.minHz");
        Require.That(Band.MaxHz <= MaxBandRatio * Band.MinHz, "band", $"it is wider than {MaxBandRatio}:1; check its units, or split it.");
        Require.InRange(DirectivityDbi, 3, 40, "directivityDbi");
        Require.InRange(MinElevationDeg, -90, 90, "minElevationDeg");
    }
}

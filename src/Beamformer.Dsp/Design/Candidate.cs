using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Design;

/// <summary>A geodesic sphere, or the dome that is left of it down to an angle.</summary>
internal sealed record Candidate(int Subdivisions, double RadiusM, double? MaxThetaDeg = null)
{
    private const int RadiusDigits = 4;
    private const double RoundingNoise = 1e-9;

    public int Count => MaxThetaDeg is null ? SphereCount(Subdivisions) : ToArray(band: null).Count;

    public static int SphereCount(int subdivisions) => (10 * subdivisions * subdivisions) + 2;

    /// <summary>A sphere with this βa at a frequency. The radius is rounded down to one that can go on a drawing.</summary>
    public static Candidate Of(int subdivisions, double betaA, double frequencyHz)
    {
        var radiusM = betaA * Units.SpeedOfLightMPerS / (Math.Tau * frequencyHz);
        var scale = Math.Pow(10, RadiusDigits - 1 - Math.Floor(Math.Log10(radiusM)));
        return new Candidate(subdivisions, Math.Floor((radiusM * scale) + RoundingNoise) / scale);
    }

    public AntennaArray ToArray(FrequencyBand? band) =>
        new(ArrayLayout.Geodesic(Subdivisions, RadiusM).ToDome(MaxThetaDeg ?? 180)) { Band = band };
}

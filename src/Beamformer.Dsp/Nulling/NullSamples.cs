using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Nulling;

/// <summary>One condition of a null: Σ Response_i·w_i should vanish at this frequency.</summary>
internal sealed record NullSample(int Null, bool IsPoint, double FrequencyHz, Complex[] Response);

internal static class NullSamples
{
    private const int MaxSamples = 1500;
    private const long MaxValues = 4_000_000;

    // The phase across the array may move by this much between samples. Sampling this finely leaves nothing between them above −60 dB.
    private const double StepRad = 0.8;

    /// <summary>Vector fields are nulled in both polarisations, so that a null holds whatever an interferer's is.</summary>
    public static NullSample[] For(AntennaArray array, BeamCommand command, CancellationToken cancellation)
    {
        var samples = new List<NullSample>();
        foreach (var (index, wanted) in (command.Nulls ?? []).Index())
        {
            var (directions, frequencies) = Extent(array, command.FrequencyHz, wanted, StepRad);
            var total = samples.Count + ((long)directions.Length * frequencies.Length * (array.IsPolarised ? 2 : 1));
            Require.That(
                total <= MaxSamples && total * array.Count <= MaxValues,
                $"nulls[{index}]",
                "the nulls cover too much of the sphere and the band to be worked out; narrow widthDeg or bandwidthHz, or use a taper."
            );
            foreach (
                var response in frequencies.Select(frequencyHz => new ArrayResponse(array, frequencyHz, command.Polarization ?? default))
            )
            {
                samples.AddRange(
                    directions
                        .Cancellable(cancellation)
                        .Select(response.At)
                        .SelectMany(at => new[] { at.Co, at.Cross })
                        .Where(values => values.Length > 0)
                        .Select(values => new NullSample(index, directions.Length * frequencies.Length == 1, response.FrequencyHz, values))
                );
            }
        }

        return [.. samples];
    }

    /// <summary>Directions and frequencies that cover a null, its edges included.</summary>
    public static (Direction[] Directions, double[] FrequenciesHz) Extent(
        AntennaArray array,
        double frequencyHz,
        PatternNull wanted,
        double stepRad
    )
    {
        var centre = Aim.Of(wanted).ToDirection(array.Mounting);
        var radiusDeg = (wanted.WidthDeg ?? 0) / 2;
        var rings =
            radiusDeg == 0
                ? 0
                : (int)Math.Min(40, 1 + Math.Ceiling(double.DegreesToRadians(radiusDeg) * (array.ExtentBetaA(frequencyHz) + 2) / stepRad));
        var directions = Enumerable
            .Range(1, rings)
            .SelectMany(ring =>
                Enumerable
                    .Range(0, 8 * ring)
                    .Select(point => centre.Moved(radiusDeg * double.SinPi(0.5 * ring / rings), 45.0 * point / ring))
            );
        return ([centre, .. directions], FieldFit.BandSamples(array, frequencyHz, wanted.BandwidthHz ?? 0, stepRad));
    }
}

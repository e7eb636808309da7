using System.Numerics;
using Beamformer.Dsp.Commands;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// Samples a wanted pattern at the elements, plainly and in double precision. It gives the weights that are printed, and is what the
/// vector kernels are tested against.
/// </summary>
internal static class ReferenceWeights
{
    public static Complex[] Of(AntennaArray array, WantedPattern wanted, Compensation compensation, double frequencyHz) =>
        wanted.MaxGainBeams.Aggregate(OfModes(array, wanted, compensation, frequencyHz, CancellationToken.None), (weights, beam) =>
            array.Response(beam.Axis, frequencyHz) is var response
                ? [.. weights.Zip(Matched(array, response, response, beam.Amplitude), Complex.Add)]
                : weights
        );

    /// <summary>All but the maxGain beams.</summary>
    public static Complex[] OfModes(
        AntennaArray array,
        WantedPattern wanted,
        Compensation compensation,
        double frequencyHz,
        CancellationToken cancellation
    )
    {
        var weights = wanted.Sample(
            array,
            Enumerable.Range(0, array.Count),
            new ModeCompensation(array, compensation, frequencyHz, wanted.MaxDegree).Gains,
            cancellation
        );

        // A channel whose cable is swapped gets the weight of the antenna that it reaches.
        weights = array.Learnt is { } learnt ? Array.ConvertAll(learnt.Antennas, antennas => weights[antennas[0]]) : weights;
        foreach (var element in array.Unused)
        {
            weights[element] = 0;
        }

        return weights;
    }

    /// <summary>
    /// The conjugate of <paramref name="matched"/> on the live elements, scaled so that <paramref name="response"/> sees a field of
    /// <paramref name="amplitude"/>.
    /// </summary>
    public static Complex[] Matched(AntennaArray array, Complex[] matched, Complex[] response, Complex amplitude)
    {
        Complex[] weights = [.. matched.Select((value, element) => array.Unused.Contains(element) ? 0 : Complex.Conjugate(value))];
        var field = response.Apply(weights) / array.Count;
        CommandValidation.RequireResponse(field.Magnitude);
        return Array.ConvertAll(weights, weight => amplitude / field * weight);
    }
}

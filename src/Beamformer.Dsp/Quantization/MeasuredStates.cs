using System.Collections.Immutable;
using System.Numerics;

namespace Beamformer.Dsp.Quantization;

/// <summary>A part's measured states. At each frequency the best one is full drive, and state 0 has zero phase.</summary>
internal sealed class MeasuredStates
{
    // Nepers and unwrapped radians, by state and frequency. Between real and imaginary parts, a turning phase would dip in level.
    private readonly Complex[][] _logarithms;

    /// <summary>
    /// The gains are by state and then by rising frequency, and none is zero. A lone frequency of 0 is one that is not known.
    /// </summary>
    public MeasuredStates(ImmutableArray<double> frequenciesHz, Complex[][] gains)
    {
        FrequenciesHz = frequenciesHz;

        // Taking out state 0 first removes the delay of the fixture, which may turn the phase many times between two points.
        Complex[] references =
        [
            .. gains[0].Select((first, index) => Complex.FromPolarCoordinates(gains.Max(state => state[index].Magnitude), first.Phase)),
        ];
        _logarithms = [.. gains.Select(state => Unwrapped([.. state.Select((gain, index) => Complex.Log(gain / references[index]))]))];
    }

    public ImmutableArray<double> FrequenciesHz { get; }

    public StateTable ToTable() => new(_logarithms.Length, Response) { Measured = this };

    /// <summary>The most that a state's phase turns between two neighbouring frequencies that a band uses.</summary>
    public double LargestTurnDeg(FrequencyBand band) =>
        double.RadiansToDegrees(
            Enumerable
                .Range(1, FrequenciesHz.Length - 1)
                .Where(index => FrequenciesHz[index] > band.MinHz && FrequenciesHz[index - 1] < band.MaxHz)
                .Select(index => _logarithms.Max(state => Math.Abs(state[index].Imaginary - state[index - 1].Imaginary)))
                .DefaultIfEmpty()
                .Max()
        );

    private static Complex[] Unwrapped(Complex[] logarithms)
    {
        for (var index = 1; index < logarithms.Length; index++)
        {
            var before = logarithms[index - 1].Imaginary;
            logarithms[index] = new Complex(
                logarithms[index].Real,
                before + Math.IEEERemainder(logarithms[index].Imaginary - before, Math.Tau)
            );
        }

        return logarithms;
    }

    private Complex Response(int state, double frequencyHz)
    {
        var (below, above, share) = Bracket.Of(FrequenciesHz, frequencyHz);
        return Complex.Exp(((1 - share) * _logarithms[state][below]) + (share * _logarithms[state][above]));
    }
}

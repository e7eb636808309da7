using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Chips;

/// <summary>
/// Learns the chips' states at one frequency, by Gauss–Newton steps in their logarithms. There are far too many unknowns to factorise,
/// so each step is found by conjugate gradients. Every tenth reading is left out until the last step, to tell the noise and the error.
/// </summary>
internal sealed class ChipFit
{
    private const int Steps = 6;
    private const int MostIterations = 80;
    private const double Converged = 1e-4;
    private const int LeftOutEvery = 10;

    // A bit whose error is this many of its family's deviations is a fault, and is no longer drawn towards 0.
    private const double OutlierSigmas = 4.5;

    // Each block has a constant, for leakage, and a gain, for drift.
    private const double BlockGainSigma = 0.01;

    private readonly ChipReadings _readings;
    private readonly CancellationToken _cancellation;
    private readonly ChipTerm[] _terms;
    private readonly int[] _starts;
    private readonly int _blocks;
    private readonly double _signal;

    // The terms of all the kinds, then the blocks' constants, and then their gains.
    private readonly Complex[] _values;
    private Vector2[][] _slopes = [];
    private Complex[] _predicted = [];

    /// <param name="readings">With their gross faults found.</param>
    /// <param name="kinds">The unknowns.</param>
    /// <param name="noiseVariance">What noise alone adds to a reading and its prediction.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ChipFit(ChipReadings readings, ChipTerms[] kinds, double noiseVariance, CancellationToken cancellation)
    {
        _readings = readings;
        _cancellation = cancellation;
        Kinds = kinds;
        _terms = [.. kinds.SelectMany(kind => kind.Terms)];
        _starts = [.. kinds.Select((_, index) => kinds[..index].Sum(kind => kind.Terms.Length))];
        _blocks = readings.Shares.Length;
        _signal = ComplexVectors.Power(readings.Values) / readings.Count;
        _values = new Complex[_terms.Length + (2 * _blocks)];
        for (var step = 1; step <= Steps; step++)
        {
            var left = Linearise();
            var unexplained = left.Where((_, reading) => IsLeftOut(reading)).Average(value => value.Power());
            Error = Math.Sqrt(Math.Max(unexplained - noiseVariance, 0.1 * unexplained) / _signal);

            // At first, most of what is unexplained is what this step will explain.
            var variance = Math.Max(Math.Max(noiseVariance, 1e-8 * _signal), step < Steps - 2 ? 0.03 * unexplained : 0.4 * unexplained);
            Step(left, variance, usesAll: step == Steps);
        }

        _slopes = [];
    }

    public ChipTerms[] Kinds { get; }

    /// <summary>The RMS error of a channel's gain, relative to it, on the readings that were left out.</summary>
    public double Error { get; }

    public ReadOnlySpan<Complex> ValuesOf(int kind) => Part(_values, kind);

    /// <summary>By channel, the factor by which its states, as they are stored, differ from those that gave its shares.</summary>
    public Complex[] References()
    {
        var factors = _readings.Shares[0].Select(_ => Complex.One).ToArray();
        var unused = _readings.Configured.Zeros();
        foreach (var (index, kind) in Kinds.Index())
        {
            foreach (var (channel, reference) in kind.Channels.Zip(kind.Expand(ValuesOf(index), unused)))
            {
                factors[channel] *= Complex.Exp(reference);
            }
        }

        return factors;
    }

    /// <summary>The bits whose error is large, and undoes what they should do.</summary>
    public IEnumerable<Fault> StuckBits()
    {
        foreach (var (index, kind) in Kinds.Index())
        {
            var bits = kind.Gather(ValuesOf(index)).Bits;
            var least = OutlierSigmas * 1.5 * Math.Sqrt(kind.Terms[^1].Family.Variance);
            foreach (var (slot, channel) in kind.Channels.Index())
            {
                var states = _readings.Configured.Of(kind.IsPhase)[channel];
                for (var bit = 0; 1 << bit < kind.States; bit++)
                {
                    var meant = Complex.Log(states[1 << bit] / states[0]);
                    if (meant.Magnitude > Math.Max(least, 0.04) && (meant + bits[slot][bit]).Magnitude < 0.35 * meant.Magnitude)
                    {
                        yield return new Fault(FindingKind.StuckBit, channel, kind.IsPhase, bit);
                    }
                }
            }
        }
    }

    private static bool IsLeftOut(int reading) => reading % LeftOutEvery == LeftOutEvery - 1;

    private ReadOnlySpan<Complex> Part(Complex[] values, int kind) => values.AsSpan(_starts[kind], Kinds[kind].Terms.Length);

    private StateValues Expand(Complex[] values)
    {
        var errors = _readings.Configured.Zeros();
        foreach (var (index, kind) in Kinds.Index())
        {
            kind.Expand(Part(values, index), errors);
        }

        return errors;
    }

    /// <summary>Gives what the present values leave of the readings.</summary>
    private Complex[] Linearise()
    {
        Complex[][] Applied(Complex[][] states, Complex[][] errors) =>
            [
                .. states.Zip(errors, (row, logarithms) =>
                    row.Zip(logarithms, (state, logarithm) => state * Complex.Exp(logarithm)).ToArray()
                ),
            ];
        var errors = Expand(_values);
        var states = new StateValues(
            Applied(_readings.Configured.Phase, errors.Phase),
            Applied(_readings.Configured.Attenuation, errors.Attenuation)
        );
        _slopes = [];
        _slopes = _readings.Terms(states);
        _predicted = _readings.Predict(states);
        return [.. _readings.Values.Select((value, reading) => value - _predicted[reading] - OfBlock(_values, reading))];
    }

    private Complex OfBlock(Complex[] values, int reading)
    {
        var block = _terms.Length + _readings.BlockOf(reading);
        return values[block] + (values[block + _blocks] * _predicted[reading]);
    }

    private Complex[] Forward(Complex[] values) =>
        [.. _readings.Forward(_slopes, Expand(values)).Select((sum, reading) => sum + OfBlock(values, reading))];

    private Complex[] Backward(Complex[] byReading)
    {
        var byState = _readings.Backward(_slopes, byReading);
        Complex[] values = [.. Kinds.SelectMany(kind => kind.Contract(byState)), .. new Complex[2 * _blocks]];
        foreach (var (reading, value) in byReading.Index())
        {
            var block = _terms.Length + _readings.BlockOf(reading);
            values[block] += value;
            values[block + _blocks] += Complex.Conjugate(_predicted[reading]) * value;
        }

        return values;
    }

    private bool IsOutlier(int term) =>
        _terms[term] is { Kind: TermKind.Bit, Row: > 0 } bit && _values[term].Power() > OutlierSigmas * OutlierSigmas * bit.Family.Variance;

    private void Step(Complex[] left, double variance, bool usesAll)
    {
        double[] priors =
        [
            .. _terms.Select((term, index) => IsOutlier(index) ? 4 * _values[index].Power() : term.Family.Variance),
            .. Enumerable.Repeat(_signal, _blocks),
            .. Enumerable.Repeat(BlockGainSigma * BlockGainSigma, _blocks),
        ];
        var exposure = _readings.Exposure(_slopes);
        double perBlock = _readings.Count / _blocks;
        double[] powers =
        [
            .. Kinds.SelectMany(kind => kind.Powers(exposure)),
            .. Enumerable.Repeat(perBlock, _blocks),
            .. Enumerable.Repeat(perBlock * _signal, _blocks),
        ];
        Complex[] Weighted(Complex[] byReading) =>
            [.. byReading.Select((value, reading) => usesAll || !IsLeftOut(reading) ? value / variance : 0)];

        var change = ConjugateGradients.Solve(
            direction => [.. Backward(Weighted(Forward(direction))).Select((value, index) => value + (direction[index] / priors[index]))],
            [.. Backward(Weighted(left)).Select((value, index) => value - (_values[index] / priors[index]))],
            [.. powers.Zip(priors, (power, prior) => (power / variance) + (1 / prior))],
            (MostIterations, Converged),
            _cancellation
        );
        ComplexVectors.AddScaled(_values, 1, change);

        // Each unknown is taken as if it were alone, with the noise raised by what the others leave open.
        foreach (var (index, term) in _terms.Index().Where(entry => !IsOutlier(entry.Index)))
        {
            var evidence = powers[index] * priors[index] / (2.5 * variance);
            term.Family.Add(_values[index].Power(), evidence / (1 + evidence));
        }

        Array.ForEach([.. Kinds.SelectMany(kind => kind.Families)], family => family.Update());
    }
}

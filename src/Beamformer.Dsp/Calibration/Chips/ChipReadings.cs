using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Chips;

/// <summary>A value for each state of each channel's two parts.</summary>
internal sealed record StateValues(Complex[][] Phase, Complex[][] Attenuation)
{
    public Complex[][] Of(bool isPhase) => isPhase ? Phase : Attenuation;

    public StateValues Zeros() =>
        new([.. Phase.Select(row => new Complex[row.Length])], [.. Attenuation.Select(row => new Complex[row.Length])]);
}

/// <summary>A survey's readings of random codes at one frequency: each is Σ share·phase state·attenuation state, and a constant.</summary>
internal sealed class ChipReadings
{
    private readonly ChannelCodes[][] _codes;
    private readonly int _perBlock;

    public ChipReadings(SurveyPlan plan, SurveyBlock[] blocks, CancellationToken cancellation)
    {
        _perBlock = plan.Settings.ChipReadings;
        var numbers = blocks.SelectMany(block => Enumerable.Range(block.First + plan.FirstChipReading, _perBlock));
        _codes = [.. numbers.Cancellable(cancellation).Select(number => plan.CodesOf(number))];
        Values = [.. blocks.SelectMany(block => block.ChipReadings.ToArray())];
        Shares = [.. blocks.Select(block => (Complex[])block.Shares.Clone())];

        Complex[] States(StateTable table) =>
            [.. Enumerable.Range(0, table.Count).Select(state => table.Response(state, blocks[0].FrequencyHz))];
        Configured = new StateValues(
            [.. plan.Channels.Select(channel => States(channel.Phase))],
            [.. plan.Channels.Select(channel => States(channel.Attenuation))]
        );
    }

    public Complex[] Values { get; }

    /// <summary>By block and channel.</summary>
    public Complex[][] Shares { get; }

    /// <summary>The states before any error is learnt.</summary>
    public StateValues Configured { get; }

    public int Count => Values.Length;

    public int BlockOf(int reading) => reading / _perBlock;

    public ChannelCodes CodesOf(int reading, int channel) => _codes[reading][channel];

    /// <summary>Every reading, for channels that have these states.</summary>
    public Complex[] Predict(StateValues states)
    {
        var sums = new Complex[Count];
        for (var reading = 0; reading < sums.Length; reading++)
        {
            var (codes, shares) = (_codes[reading], Shares[BlockOf(reading)]);
            for (var channel = 0; channel < codes.Length; channel++)
            {
                sums[reading] +=
                    shares[channel]
                    * states.Phase[channel][codes[channel].PhaseCode]
                    * states.Attenuation[channel][codes[channel].AttenuationCode];
            }
        }

        return sums;
    }

    /// <summary>Each channel's term in each reading. Floats halve the memory of a large array's.</summary>
    public Vector2[][] Terms(StateValues states) =>
        [
            .. _codes.Select(
                (codes, reading) =>
                    codes
                        .Select(
                            (code, channel) =>
                            {
                                var term =
                                    Shares[BlockOf(reading)][channel]
                                    * states.Phase[channel][code.PhaseCode]
                                    * states.Attenuation[channel][code.AttenuationCode];
                                return new Vector2((float)term.Real, (float)term.Imaginary);
                            }
                        )
                        .ToArray()
            ),
        ];

    /// <summary>How the readings move, for small changes in the states' logarithms.</summary>
    public Complex[] Forward(Vector2[][] terms, StateValues changes)
    {
        var sums = new Complex[Count];
        for (var reading = 0; reading < sums.Length; reading++)
        {
            var (codes, row, sum) = (_codes[reading], terms[reading], Complex.Zero);
            for (var channel = 0; channel < codes.Length; channel++)
            {
                var change =
                    changes.Phase[channel][codes[channel].PhaseCode] + changes.Attenuation[channel][codes[channel].AttenuationCode];
                sum += new Complex(row[channel].X, row[channel].Y) * change;
            }

            sums[reading] = sum;
        }

        return sums;
    }

    /// <summary>The adjoint of <see cref="Forward"/>.</summary>
    public StateValues Backward(Vector2[][] terms, Complex[] values)
    {
        var sums = Configured.Zeros();
        for (var reading = 0; reading < values.Length; reading++)
        {
            var (codes, row) = (_codes[reading], terms[reading]);
            for (var channel = 0; channel < codes.Length; channel++)
            {
                var value = new Complex(row[channel].X, -row[channel].Y) * values[reading];
                sums.Phase[channel][codes[channel].PhaseCode] += value;
                sums.Attenuation[channel][codes[channel].AttenuationCode] += value;
            }
        }

        return sums;
    }

    /// <summary>The power of all the terms in which each state took part.</summary>
    public StateValues Exposure(Vector2[][] terms)
    {
        var sums = Configured.Zeros();
        foreach (var (codes, row) in _codes.Zip(terms))
        {
            for (var channel = 0; channel < codes.Length; channel++)
            {
                sums.Phase[channel][codes[channel].PhaseCode] += row[channel].LengthSquared();
                sums.Attenuation[channel][codes[channel].AttenuationCode] += row[channel].LengthSquared();
            }
        }

        return sums;
    }

    /// <summary>How much of a pattern over the readings is in what is left of them, with each block's constant set aside.</summary>
    public (Complex Amount, double Sigma) AmountOf(Complex[] pattern, Complex[] left)
    {
        (pattern, left) = (Centred(pattern), Centred(left));
        var power = ComplexVectors.Power(pattern) + double.Epsilon;
        var amount = ComplexVectors.Inner(pattern, left) / power;
        ComplexVectors.AddScaled(left, -amount, pattern);
        return (amount, Math.Sqrt(ComplexVectors.Power(left) / Count / power / 2));
    }

    private Complex[] Centred(Complex[] values) =>
        [
            .. values
                .Chunk(_perBlock)
                .SelectMany(block =>
                {
                    var mean = block.Aggregate(Complex.Add) / block.Length;
                    return block.Select(value => value - mean);
                }),
        ];
}

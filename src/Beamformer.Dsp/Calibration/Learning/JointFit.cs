using System.Numerics;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>Solves share_pi = G_p·model_pi·c_i at one frequency, for every channel's gain c_i and every position's G_p.</summary>
internal sealed class JointFit
{
    private const int MaxIterations = 2000;

    private readonly double[] _information;

    public JointFit(Look[] looks, CancellationToken cancellation)
    {
        var count = looks[0].Shares.Length;
        Looks = looks;
        (Gains, PositionGains, _information) = (new Complex[count], new Complex[looks.Length], new double[count]);

        // Positions join one at a time, each tied to those before by the elements that both see.
        PositionGains[0] = Math.Sqrt(looks[0].Shares.Sum(share => share.Power()) / looks[0].Model.Sum(value => value.Power()));
        for (var position = 1; position <= looks.Length; position++)
        {
            cancellation.ThrowIfCancellationRequested();
            SolveChannels();
            FirstGuess(position);
        }

        for (var iteration = 0; iteration < MaxIterations && SolvePositions() > 1e-9; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            SolveChannels();
        }

        var terms = looks
            .SelectMany(
                (look, position) =>
                    Enumerable
                        .Range(0, count)
                        .Where(look.IsDriven)
                        .Select(element =>
                            (Looks[position].Shares[element] - (PositionGains[position] * look.Model[element] * Gains[element])).Power()
                            / look.Variance
                        )
            )
            .ToArray();
        var freedom = terms.Length - _information.Count(value => value > 0) - looks.Length + 1;
        Misfit = freedom > 0 ? terms.Sum() / freedom : 1;
        var signal = looks.Sum(look => look.Shares.Sum(share => share.Power()) / look.Variance);
        RelativeMisfit = Math.Sqrt(Math.Max(0, Misfit - 1) * terms.Length / signal);
    }

    public Look[] Looks { get; }

    public Complex[] Gains { get; }

    public Complex[] PositionGains { get; }

    /// <summary>χ² for each degree of freedom: near 1 when noise is all that the model leaves.</summary>
    public double Misfit { get; }

    /// <summary>The part of the shares' amplitude that it leaves beyond noise.</summary>
    public double RelativeMisfit { get; }

    /// <summary>Each gain's deviation is widened by whatever the model cannot explain.</summary>
    public ChannelFit ToChannels() =>
        new(
            Gains,
            Array.ConvertAll(_information, information => Math.Sqrt(Math.Max(1, Misfit) / information)),
            Array.ConvertAll(_information, information => Math.Sqrt(1 / information)),
            [.. Looks.Zip(PositionGains, (look, gain) => Vectors.ComplexVectors.Scaled(gain, look.Model))]
        );

    private void SolveChannels()
    {
        for (var element = 0; element < Gains.Length; element++)
        {
            var (sum, information) = (Complex.Zero, 0.0);
            foreach (var (position, look) in Looks.Index())
            {
                var factor = look.IsDriven(element) ? PositionGains[position] * look.Model[element] : 0;
                sum += Complex.Conjugate(factor) * Looks[position].Shares[element] / look.Variance;
                information += factor.Power() / look.Variance;
            }

            (Gains[element], _information[element]) = (information > 0 ? sum / information : 0, information);
        }
    }

    /// <summary>An element that has hardly been seen has a wild gain so far, and counts for that much less.</summary>
    private void FirstGuess(int position)
    {
        if (position < Looks.Length)
        {
            var most = _information.Max();
            PositionGains[position] = PositionGain(position, element => Math.Pow(_information[element] / most, 2));
        }
    }

    /// <summary>Returns the largest relative change.</summary>
    private double SolvePositions()
    {
        var change = 0.0;
        for (var position = 0; position < Looks.Length; position++)
        {
            var gain = PositionGain(position, _ => 1);
            (change, PositionGains[position]) = (Math.Max(change, ((gain / PositionGains[position]) - 1).Magnitude), gain);
        }

        return change;
    }

    private Complex PositionGain(int position, Func<int, double> weightOf)
    {
        var (sum, power) = (Complex.Zero, 0.0);
        for (var element = 0; element < Gains.Length; element++)
        {
            var expected = Looks[position].IsDriven(element) ? Looks[position].Model[element] * Gains[element] : 0;
            (sum, power) = (
                sum + (weightOf(element) * Complex.Conjugate(expected) * Looks[position].Shares[element]),
                power + (weightOf(element) * expected.Power())
            );
        }

        Require.That(
            power > 0 && sum != 0,
            "readings",
            "a probe position sees none of the elements that those before it saw; add a position between them."
        );
        return sum / power;
    }
}

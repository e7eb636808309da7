using System.Numerics;

namespace Beamformer.Dsp.Calibration;

/// <summary>Solves share_pi = G_p·model_pi·c_i at one frequency, for every channel's gain c_i and every position's G_p.</summary>
internal sealed class JointFit
{
    private const int MaxIterations = 2000;

    private readonly Sighting[] _sightings;
    private readonly Complex[][] _shares;
    private readonly double[] _information;

    /// <summary>With <paramref name="conjugated"/>, power-only shares are taken as mirrored, as a wrong sign leaves them.</summary>
    public JointFit(Sighting[] sightings, bool conjugated, CancellationToken cancellation)
    {
        var count = sightings[0].Shares.Length;
        _sightings = sightings;
        _shares =
        [
            .. sightings.Select(sighting =>
                conjugated && sighting.Plan.Settings.Method == CalibrationMethod.PowerOnly
                    ? Array.ConvertAll(sighting.Shares, Complex.Conjugate)
                    : sighting.Shares
            ),
        ];
        (Gains, PositionGains, _information) = (new Complex[count], new Complex[sightings.Length], new double[count]);

        // Positions join one at a time, each tied to those before by the elements that both see.
        PositionGains[0] = Math.Sqrt(_shares[0].Sum(share => share.Power()) / sightings[0].Model.Sum(value => value.Power()));
        for (var position = 1; position <= sightings.Length; position++)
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

        var terms = sightings
            .SelectMany(
                (sighting, position) =>
                    Enumerable
                        .Range(0, count)
                        .Where(sighting.Plan.IsDriven)
                        .Select(element =>
                            (_shares[position][element] - (PositionGains[position] * sighting.Model[element] * Gains[element])).Power()
                            / sighting.Variance
                        )
            )
            .ToArray();
        var freedom = terms.Length - _information.Count(value => value > 0) - sightings.Length + 1;
        Misfit = freedom > 0 ? terms.Sum() / freedom : 1;
    }

    public Complex[] Gains { get; }

    public Complex[] PositionGains { get; }

    /// <summary>χ² for each degree of freedom: near 1 when noise is all that the model leaves.</summary>
    public double Misfit { get; }

    /// <summary>The standard deviation of a channel's complex gain, widened by whatever the model cannot explain.</summary>
    public double SigmaOf(int element) => Math.Sqrt(Math.Max(1, Misfit) / _information[element]);

    private void SolveChannels()
    {
        for (var element = 0; element < Gains.Length; element++)
        {
            var (sum, information) = (Complex.Zero, 0.0);
            foreach (var (position, sighting) in _sightings.Index())
            {
                var factor = sighting.Plan.IsDriven(element) ? PositionGains[position] * sighting.Model[element] : 0;
                sum += Complex.Conjugate(factor) * _shares[position][element] / sighting.Variance;
                information += factor.Power() / sighting.Variance;
            }

            (Gains[element], _information[element]) = (information > 0 ? sum / information : 0, information);
        }
    }

    /// <summary>An element that has hardly been seen has a wild gain so far, and counts for that much less.</summary>
    private void FirstGuess(int position)
    {
        if (position < _sightings.Length)
        {
            var most = _information.Max();
            PositionGains[position] = PositionGain(position, element => Math.Pow(_information[element] / most, 2));
        }
    }

    /// <summary>Returns the largest relative change.</summary>
    private double SolvePositions()
    {
        var change = 0.0;
        for (var position = 0; position < _sightings.Length; position++)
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
            var expected = _sightings[position].Plan.IsDriven(element) ? _sightings[position].Model[element] * Gains[element] : 0;
            (sum, power) = (
                sum + (weightOf(element) * Complex.Conjugate(expected) * _shares[position][element]),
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

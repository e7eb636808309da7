using System.Numerics;

namespace Beamformer.Dsp.Calibration;

/// <summary>Finds x, but for a common phase, from the magnitudes of Σ drive_i·x_i + leakage under many random drives.</summary>
internal sealed class PhaseRetrieval
{
    private const int MaxIterations = 600;
    private const int MaxStarts = 8;

    // A false minimum leaves this much of the magnitudes unexplained, or more.
    private const double FalseMinimum = 0.05;

    private readonly Complex[][] _drives;
    private readonly double[] _magnitudes;
    private readonly double _drivePower;

    private PhaseRetrieval(Complex[][] drives, double[] magnitudes, double drivePower) =>
        (_drives, _magnitudes, _drivePower) = (drives, magnitudes, drivePower);

    private int Unknowns => _drives[0].Length;

    /// <summary>Returns x, and the variance of each of its values.</summary>
    public static (Complex[] Shares, double Variance) Solve(
        int count,
        double[] magnitudes,
        Func<int, int, Complex> driveOf,
        Func<int, bool> isDriven,
        CancellationToken cancellation
    )
    {
        var driven = Enumerable.Range(0, count).Where(isDriven).ToArray();
        var level = driveOf(0, driven[0]).Magnitude;
        var problem = new PhaseRetrieval(
            [
                .. magnitudes
                    .Cancellable(cancellation)
                    .Select((_, pattern) => (Complex[])[.. driven.Select(element => driveOf(pattern, element)), level]),
            ],
            magnitudes,
            level * level
        );

        var best = (Values: Array.Empty<Complex>(), Misfit: double.PositiveInfinity);
        for (
            var start = 0;
            start < MaxStarts && best.Misfit > FalseMinimum * FalseMinimum * magnitudes.Average(value => value * value);
            start++
        )
        {
            var values = problem.Refine(problem.Start(new Random(start), powerSteps: start == 0 ? 60 : 8, cancellation), cancellation);
            var misfit = problem
                ._drives.Zip(magnitudes, (drives, magnitude) => Math.Pow(drives.Apply(values).Magnitude - magnitude, 2))
                .Average();
            best = misfit < best.Misfit ? (values, misfit) : best;
        }

        var shares = new Complex[count];
        foreach (var (index, element) in driven.Index())
        {
            shares[element] = best.Values[index];
        }

        // Each reading gives one real number, and the fit has used two for each unknown.
        var spare = Math.Max(1, magnitudes.Length - (2 * problem.Unknowns));
        return (shares, 4 * best.Misfit * magnitudes.Length / spare / spare / problem._drivePower);
    }

    /// <summary>The direction that the strong readings' drives share and the weak ones' avoid.</summary>
    private Complex[] Start(Random random, int powerSteps, CancellationToken cancellation)
    {
        var meanPower = _magnitudes.Average(value => value * value);
        var values = Enumerable.Range(0, Unknowns).Select(_ => Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble())).ToArray();
        for (var step = 0; step < powerSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var pulled = Adjoint(pattern =>
                _magnitudes[pattern] * _magnitudes[pattern] / meanPower is var power
                    ? (power - 1) / (power + 0.7) * _drives[pattern].Apply(values)
                    : 0
            );
            values = [.. values.Zip(pulled, (value, pull) => (0.7 * value) + pull)];
            var scale = Math.Sqrt(meanPower / _drivePower / values.Sum(value => value.Power()));
            values = Array.ConvertAll(values, value => scale * value);
        }

        return values;
    }

    /// <summary>
    /// Gradient descent on the magnitudes' misfit. At first, readings that are predicted far too weak count less, since their phase is a
    /// guess.
    /// </summary>
    private Complex[] Refine(Complex[] values, CancellationToken cancellation)
    {
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var caution = iteration < 150 ? 1.0 : 0;
            var step = Adjoint(pattern =>
            {
                var predicted = _drives[pattern].Apply(values);
                var magnitude = Math.Sqrt(predicted.Power()) + double.Epsilon;
                return (_magnitudes[pattern] - magnitude) / (magnitude + (caution * _magnitudes[pattern])) * (1 + caution) * predicted;
            });
            values = [.. values.Zip(step, Complex.Add)];
            if (caution == 0 && step.Sum(value => value.Power()) < 1e-13 * values.Sum(value => value.Power()))
            {
                break;
            }
        }

        return values;
    }

    private Complex[] Adjoint(Func<int, Complex> valueOf)
    {
        var sums = new Complex[Unknowns];
        for (var pattern = 0; pattern < _drives.Length; pattern++)
        {
            var (value, drives) = (valueOf(pattern) / (_drivePower * _drives.Length), _drives[pattern]);
            for (var index = 0; index < sums.Length; index++)
            {
                sums[index] += Complex.Conjugate(drives[index]) * value;
            }
        }

        return sums;
    }
}

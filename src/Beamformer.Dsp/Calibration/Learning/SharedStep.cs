using System.Numerics;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>One Gauss–Newton step in what all the antennas share: their pattern and coupling law, the probe, the gains and the echoes.</summary>
internal sealed class SharedStep
{
    // A look's gain, and its misplacement along three axes.
    private const int PerLook = 4;

    private readonly Linearisation _line;
    private readonly Unknown[] _unknowns;

    // The lower triangle of Jᴴ·W·J, and Jᴴ·W·r. The shared unknowns come first, and then each look's own.
    private readonly Complex[][] _gram;
    private readonly Complex[] _pulls;

    public SharedStep(Room room, Linearisation line)
    {
        _line = line;
        _unknowns = [.. line.Shared, .. room.LogGains.Zip(room.Placings).SelectMany(look => look.Second.Prepend(look.First))];
        _gram = [.. _unknowns.Select((_, row) => new Complex[row + 1])];
        _pulls = new Complex[_unknowns.Length];
    }

    /// <summary>After <see cref="Take"/>, how many complex numbers the readings have decided.</summary>
    public double Decided { get; private set; }

    public void Add(AntennaFit fit, int antenna)
    {
        var slopes = _line.SharedSlopes(antenna).Select(slope => ComplexVectors.Scaled(fit.Gain, slope)).ToArray();
        var whitened = Array.ConvertAll(slopes, fit.Whitening.Apply);
        foreach (var (row, slope) in slopes.Index())
        {
            _pulls[row] += fit.Weight * ComplexVectors.Inner(slope, fit.Whitened);
            for (var column = 0; column <= row; column++)
            {
                _gram[row][column] += fit.Weight * ComplexVectors.Inner(slope, whitened[column]);
            }
        }

        // A look's own unknowns move one share each, so their sums have one term.
        Complex[][] kinds =
        [
            ComplexVectors.Scaled(fit.Gain, fit.SharedUnit),
            .. _line.PlacingSlopes(antenna).Select(slope => ComplexVectors.Scaled(fit.Gain, slope)),
        ];
        Complex[] own = [.. fit.Unit.SelectMany((_, look) => kinds.Select(kind => kind[look]))];
        for (var look = 0; look < fit.Unit.Length; look++)
        {
            Complex[] across =
            [
                .. whitened.Select(values => values[look]),
                .. own.Select((slope, index) => fit.Whitening[look, index / PerLook] * slope),
            ];
            for (var index = PerLook * look; index < PerLook * (look + 1); index++)
            {
                var factor = fit.Weight * Complex.Conjugate(own[index]);
                _pulls[slopes.Length + index] += factor * fit.Whitened[look];
                ComplexVectors.AddScaled(_gram[slopes.Length + index], factor, across);
            }
        }
    }

    /// <summary>Moves the unknowns, and tells their families how large they are. Gives the step's length, in its standard deviations squared.</summary>
    public double Take(CancellationToken cancellation)
    {
        // A complex unknown is two real ones, whose slopes differ by j.
        var parts = _unknowns
            .SelectMany(
                (unknown, index) =>
                    (unknown.IsComplex ? new[] { Complex.One, Complex.ImaginaryOne } : [Complex.One]).Select(unit =>
                        (Index: index, Unit: unit)
                    )
            )
            .ToArray();
        var lower = new double[parts.Length][];
        var pulls = new double[parts.Length];
        foreach (var (row, (index, unit)) in parts.Index())
        {
            var unknown = _unknowns[index];
            lower[row] =
            [
                .. parts[..(row + 1)].Select(other => 2 * (Complex.Conjugate(unit) * _gram[index][other.Index] * other.Unit).Real),
            ];
            lower[row][row] = (lower[row][row] * (1 + 1e-9)) + (1 / unknown.PriorVariance);
            var towardsZero = unknown.Family is null ? 0 : (unknown.Value / unit).Real / unknown.PriorVariance;
            pulls[row] = (2 * (_pulls[index] / unit).Real) - towardsZero;
        }

        var factor = new RealCholesky(lower, _ => { }, cancellation);
        var steps = (double[])pulls.Clone();
        factor.Solve(steps);
        var shortening = Math.Max(1, parts.Zip(steps, (part, step) => Math.Abs(step) / _unknowns[part.Index].MaxStep).Max());
        var variances = factor.InverseDiagonal(cancellation);
        foreach (var (row, (index, unit)) in parts.Index())
        {
            var unknown = _unknowns[index];
            unknown.Value += steps[row] / shortening * unit;
            unknown.Variance = variances[row];
            var decided = Math.Max(0, 1 - (variances[row] / unknown.PriorVariance));
            var share = unknown.IsComplex ? 0.5 : 1;
            unknown.Family?.Add(Math.Pow((unknown.Value / unit).Real / unknown.Scale, 2), share * decided);
            Decided += decided / 2;
        }

        return steps.Zip(pulls, (step, pull) => step * pull).Sum();
    }
}

using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Locating;

/// <summary>
/// A function of direction and its peaks. Rows run from θ = 0° to 180°, and columns from φ = 0° to one step short of 360°.
/// </summary>
internal sealed class SphereMap(Func<Direction, double> function, int thetaSteps, CancellationToken cancellation = default)
{
    private const double FinestStepDeg = 0.002;
    private const int MaxMoves = 200;

    public int ThetaSteps => thetaSteps;

    public int Columns => 2 * thetaSteps;

    public double StepDeg => 180.0 / thetaSteps;

    /// <summary>Sampled when first asked for.</summary>
    public double[] Values => field ??= Sample();

    /// <summary>A compass search along great circles, to which the poles are like anywhere else.</summary>
    public static (Direction Direction, double Value) Climb(Func<Direction, double> function, Direction start, double stepDeg)
    {
        var best = (Direction: start, Value: function(start));
        for (var move = 0; stepDeg > FinestStepDeg && move < MaxMoves; move++)
        {
            var centre = best;
            for (var headingDeg = 0; headingDeg < 360; headingDeg += 90)
            {
                var trial = best.Direction.Moved(stepDeg, headingDeg);
                best = function(trial) is var value && value > best.Value ? (trial, value) : best;
            }

            stepDeg /= best.Value > centre.Value ? 1 : 3;
        }

        return best;
    }

    /// <summary>Up to this many distinct peaks, refined off the grid, highest first.</summary>
    public List<Direction> Peaks(int count)
    {
        // A sharp peak can fall between grid points and look low, so more are refined than are wanted.
        var refined = Enumerable
            .Range(0, Values.Length)
            .Where(IsPeak)
            .OrderByDescending(cell => Values[cell])
            .Take((2 * count) + 2)
            .Select(cell => Climb(function, DirectionOf(cell), StepDeg / 2))
            .OrderByDescending(peak => peak.Value);
        var peaks = new List<Direction>();
        foreach (var (direction, _) in refined)
        {
            if (peaks.Count < count && peaks.TrueForAll(other => other.AngleToDeg(direction) > StepDeg / 4))
            {
                peaks.Add(direction);
            }
        }

        return peaks;
    }

    private Direction DirectionOf(int cell) => Direction.FromAngles(cell / Columns * StepDeg, cell % Columns * StepDeg);

    private bool IsPole(int row) => row == 0 || row == thetaSteps;

    private double[] Sample()
    {
        var values = new double[(thetaSteps + 1) * Columns];
        for (var cell = 0; cell < values.Length; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            values[cell] = IsPole(cell / Columns) && cell % Columns > 0 ? values[cell - 1] : function(DirectionOf(cell));
        }

        return values;
    }

    private bool IsPeak(int cell)
    {
        var (row, column) = Math.DivRem(cell, Columns);
        if (IsPole(row))
        {
            return column == 0 && Values.Skip((row == 0 ? 1 : row - 1) * Columns).Take(Columns).Max() <= Values[cell];
        }

        for (var near = 0; near < 9; near++)
        {
            if (Values[((row + (near / 3) - 1) * Columns) + ((column + (near % 3) - 1 + Columns) % Columns)] > Values[cell])
            {
                return false;
            }
        }

        return true;
    }
}

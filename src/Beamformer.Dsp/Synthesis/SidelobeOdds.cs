using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// How high the highest sidelobe comes once a random field is added. The sphere holds about (βa)² independent cells of that field, and
/// each passes a level with the odds of a Rice distribution's tail.
/// </summary>
internal sealed class SidelobeOdds
{
    private const int Rings = 6;
    private const int Headings = 3;
    private const int Bins = 16;
    private const int GridStride = 2;
    private const int Bisections = 14;
    private const double CellsPerBetaASquared = 0.55;

    // The cells in each ring about the peak, by the model's level there. The rings have equal areas.
    private readonly double[,] _cells = new double[Rings, Bins];
    private readonly double[] _errors;
    private readonly double _sidelobe;
    private readonly double _errorAtHighest;

    /// <summary>The model's highest sidelobe and the RMS error in a direction are amplitudes, relative to the peak.</summary>
    public SidelobeOdds(FarField field, Direction peak, double sidelobe, Func<Direction, double> errorAt)
    {
        _sidelobe = sidelobe;
        _errors = [.. Enumerable.Range(0, Rings).Select(ring => ErrorOfRing(ring, peak, errorAt))];
        _errorAtHighest = _errors[CountCells(field, peak)];
    }

    /// <summary>The level under which this share of arrays stays.</summary>
    public double LevelDb(double share)
    {
        // However few cells are near the top, the highest lobe itself moves with the error.
        var low = Rice.Quantile(share, _sidelobe, _errorAtHighest);
        var high = _sidelobe + (6 * _errors.Max());
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = Math.Exp(-LobesAbove(middle)) < share ? (middle, high) : (low, middle);
        }

        return Math.Min(0, Units.FlooredDb(high));
    }

    /// <summary>Errors are strongest round the beam, where the strongly driven elements face.</summary>
    private static double ErrorOfRing(int ring, Direction peak, Func<Direction, double> errorAt)
    {
        var awayDeg = double.RadiansToDegrees(Math.Acos(1 - (((2.0 * ring) + 1) / Rings)));
        var directions = Enumerable.Range(0, Headings).Select(index => peak.Moved(awayDeg, 360.0 * index / Headings));
        return Math.Max(1e-12, Math.Sqrt(directions.Average(direction => Math.Pow(errorAt(direction), 2))));
    }

    /// <summary>Gives the ring that has the most cells near the highest sidelobe's level.</summary>
    private int CountCells(FarField field, Direction peak)
    {
        var grid = field.Sample(field.ResolvingSteps);
        var powers = grid.Powers;
        var sidelobePower = field.PowerAt(peak) * _sidelobe * _sidelobe;
        var cellsPerSteradian = CellsPerBetaASquared * Math.Pow(field.Array.BetaA(field.FrequencyHz) + 1, 2) / (4 * Math.PI);
        var cellsPerPoint = cellsPerSteradian * Math.Pow(double.DegreesToRadians(GridStride * grid.StepDeg), 2);
        var towardsPeak = new double[grid.Columns];
        for (var column = 0; column < grid.Columns; column += GridStride)
        {
            towardsPeak[column] = Direction.FromAngles(90, column * grid.StepDeg).Unit.Dot(peak.Unit);
        }

        for (var row = 1; row < grid.Rows; row += GridStride)
        {
            var (sine, cosine) = Units.SinCosDeg(row * grid.StepDeg);
            for (var column = 0; column < grid.Columns; column += GridStride)
            {
                var level = Math.Sqrt(powers[(row * grid.Columns) + column] / sidelobePower);
                if (level < 1)
                {
                    var alignment = (sine * towardsPeak[column]) + (cosine * peak.Unit.Z);
                    var ring = Math.Clamp((int)(Rings * (1 - alignment) / 2), 0, Rings - 1);
                    _cells[ring, (int)(Bins * level)] += cellsPerPoint * sine;
                }
            }
        }

        return Enumerable.Range(0, Rings).MaxBy(ring => _cells[ring, Bins - 1]);
    }

    private double LobesAbove(double level)
    {
        var lobes = 0.0;
        for (var ring = 0; ring < Rings; ring++)
        {
            for (var bin = 0; bin < Bins; bin++)
            {
                var model = (bin + 0.5) / Bins * _sidelobe;
                var margin = (level - model) / _errors[ring];

                // The higher a lobe of the error must reach, the smaller its top, so the same area holds more of them.
                lobes += _cells[ring, bin] * (1 + (2 * margin * margin)) * Rice.Tail(level, model, _errors[ring]);
            }
        }

        return lobes;
    }
}

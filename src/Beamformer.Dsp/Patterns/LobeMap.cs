using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Patterns;

/// <summary>Finds lobes on a grid, and keeps track of which cells belong to a main lobe.</summary>
internal sealed class LobeMap(PatternGrid grid)
{
    // A lobe that falls between grid points reads up to 1.5 dB low, so any within 2 dB of the highest may be the true highest.
    private const double CandidateRatio = 0.63;
    private const int MaxCandidates = 8;

    // Differences this small are rounding noise on a flat pattern, and not lobes.
    private const double Flat = 1 + 1e-9;

    private readonly double[] _powers = grid.Powers;
    private readonly bool[] _inMainLobe = new bool[grid.Rows * grid.Columns];

    /// <summary>The tops of the highest lobes that are not yet marked as main.</summary>
    public IEnumerable<Direction> HighestUnmarked()
    {
        var highest = 0.0;
        for (var cell = 0; cell < _powers.Length; cell++)
        {
            highest = _inMainLobe[cell] ? highest : Math.Max(highest, _powers[cell]);
        }

        var tops = new List<int>();
        var neighbours = new List<int>();
        for (var cell = 0; cell < _powers.Length; cell++)
        {
            var power = _powers[cell];
            if (
                !_inMainLobe[cell]
                && power >= CandidateRatio * highest
                && Canonical(cell) == cell
                && NoneHigher(Neighbours(cell, neighbours), power)
            )
            {
                tops.Add(cell);
            }
        }

        return tops.OrderByDescending(cell => _powers[cell])
            .Take(MaxCandidates)
            .Select(cell => grid.DirectionAt(cell / grid.Columns, cell % grid.Columns));
    }

    /// <summary>A main lobe is all that joins its peak above half power, and all that lies downhill from there.</summary>
    public void MarkMainLobe(Direction peak, double peakPower) => MarkFrom([CellNearest(peak)], peakPower);

    /// <summary>Makes a main lobe of every lobe that reaches half of the peak's power.</summary>
    public void MarkAllAboveHalf(double peakPower) =>
        MarkFrom([.. Enumerable.Range(0, _powers.Length).Where(cell => _powers[cell] >= peakPower / 2).Select(Canonical)], peakPower);

    private void MarkFrom(int[] cells, double peakPower)
    {
        Array.ForEach(cells, cell => _inMainLobe[cell] = true);
        var waiting = new Stack<int>(cells);
        var neighbours = new List<int>();
        while (waiting.TryPop(out var cell))
        {
            var aboveHalf = _powers[cell] >= peakPower / 2;
            foreach (var next in Neighbours(cell, neighbours))
            {
                if (!_inMainLobe[next] && (aboveHalf || _powers[next] <= _powers[cell] * Flat))
                {
                    _inMainLobe[next] = true;
                    waiting.Push(next);
                }
            }
        }

        for (var column = 1; column < grid.Columns; column++)
        {
            _inMainLobe[column] = _inMainLobe[0];
            _inMainLobe[^column] = _inMainLobe[^grid.Columns];
        }
    }

    public bool IsInMainLobe(int cell) => _inMainLobe[cell];

    private bool NoneHigher(List<int> cells, double power)
    {
        foreach (var cell in cells)
        {
            if (_powers[cell] > power * Flat)
            {
                return false;
            }
        }

        return true;
    }

    private int CellNearest(Direction direction) =>
        Canonical(
            ((int)Math.Round(direction.ThetaDeg / grid.StepDeg) * grid.Columns)
                + ((int)Math.Round(direction.PhiDeg / grid.StepDeg) % grid.Columns)
        );

    /// <summary>A pole's whole row is one point, for which its first cell stands.</summary>
    private int Canonical(int cell) => cell < grid.Columns ? 0 : Math.Min(cell, _powers.Length - grid.Columns);

    private List<int> Neighbours(int cell, List<int> found)
    {
        found.Clear();
        var (row, column) = Math.DivRem(cell, grid.Columns);
        if (row == 0 || row == grid.Rows - 1)
        {
            found.AddRange(Enumerable.Range((row == 0 ? 1 : row - 1) * grid.Columns, grid.Columns));
            return found;
        }

        int left = (column + grid.Columns - 1) % grid.Columns,
            right = (column + 1) % grid.Columns;
        for (var start = (row - 1) * grid.Columns; start <= (row + 1) * grid.Columns; start += grid.Columns)
        {
            found.Add(Canonical(start + left));
            found.Add(Canonical(start + column));
            found.Add(Canonical(start + right));
        }

        return found;
    }
}

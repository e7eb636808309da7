using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// How high the highest sidelobe comes once a random field is added. The sphere holds about (βa)² independent cells of that field, and
/// each passes a level with the odds of a Rice distribution's tail.
/// </summary>
internal sealed class SidelobeOdds
{
    private const int Bins = 32;

    private readonly double[] _cells = new double[Bins];
    private readonly double _sidelobe;
    private readonly double _error;

    /// <summary>The amplitudes of the model's highest sidelobe and of the RMS error are relative to the peak.</summary>
    public SidelobeOdds(FarField field, double sidelobe, double error)
    {
        _sidelobe = sidelobe;
        _error = Math.Max(error, 1e-12);
        var grid = field.Sample(field.ResolvingSteps);
        var powers = grid.Powers;
        var peak = powers.Max();
        var columns = powers.Length / grid.Rows;
        var cells = Math.Pow(field.Array.BetaA(field.FrequencyHz) + 1, 2);
        for (var index = 0; index < powers.Length; index++)
        {
            var level = Math.Sqrt(powers[index] / peak) / sidelobe;
            var share = double.SinPi((double)(index / columns) / (grid.Rows - 1)) * Math.PI / 2 / powers.Length;
            _cells[(int)Math.Min(Bins - 1, Bins * level)] += level <= 1 ? cells * share : 0;
        }
    }

    /// <summary>The level under which this share of arrays stays.</summary>
    public double LevelDb(double share)
    {
        var (low, high) = (_sidelobe, _sidelobe + (6 * _error));
        for (var step = 0; step < 20; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = Math.Exp(-CellsAbove(middle)) < share ? (middle, high) : (low, middle);
        }

        // However few cells are near the top, the highest lobe itself moves by the error's part that is in phase with it.
        var alone = _sidelobe + (share > 0.5 ? 0.9 * _error : 0);
        return Math.Min(0, Units.FlooredDb(Math.Max(high, alone)));
    }

    private double CellsAbove(double level) =>
        _cells
            .Select(
                (cells, bin) =>
                {
                    var model = (bin + 0.5) / Bins * _sidelobe;
                    var margin = (level - model) / _error;
                    return cells * Math.Exp(-margin * margin) * Math.Sqrt(level / (level + (3 * model)));
                }
            )
            .Sum();
}

using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Modes;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using ScottPlot;

namespace Figures;

/// <summary>The icosahedral grid against the equiangular one that the paper argues against.</summary>
internal static class GridFigure
{
    private const int PencilOrder = 14;
    private const double AimPhiDeg = 30;

    private static readonly double[] TargetsDb = [-20, -30, -40];

    // Both grids look the same from below, so the upper half stands for the whole.
    private static readonly double[] AimThetasDeg = Chart.Steps(0, 90, 10);

    public static void Draw(string path) =>
        Chart.Save(
            path,
            Errors("Mode (3, 2)", [Paper.Mode]),
            Errors("Pencil of order 14, worst aim", [.. AimThetasDeg.Select(Pencil)]),
            Costs()
        );

    private static Beam Pencil(double thetaDeg) =>
        new()
        {
            Order = PencilOrder,
            ThetaDeg = thetaDeg,
            PhiDeg = AimPhiDeg,
        };

    private static Plot Errors(string title, Beam[] beams)
    {
        var plot = Chart.Panel(title, "elements", "error (dB)");
        var wanted = Array.ConvertAll(beams, GridDrive.WantedOf);
        foreach (var drive in GridDrive.All)
        {
            var solvers = Array.ConvertAll(drive.Sizes, size => new BeamSolver(drive.ArrayOf(size)));
            double ErrorDb(BeamSolver solver, Beam beam, ModeSpectrum spectrum) =>
                ModeSpectrum.Of(solver.Array, Paper.OneMetreHz, drive.WeightsOf(solver, beam)).ErrorDb(spectrum);

            var errorsDb = Array.ConvertAll(solvers, solver =>
                beams.Zip(wanted, (beam, spectrum) => ErrorDb(solver, beam, spectrum)).Max()
            );
            double[] counts = [.. solvers.Select(solver => (double)solver.Array.Count)];
            plot.Curve(drive.Name, counts, errorsDb, dashed: drive.Name.EndsWith("fitted", StringComparison.Ordinal));
            var needed = TargetsDb.Select(targetDb =>
                Array.FindIndex(errorsDb, errorDb => errorDb <= targetDb) is >= 0 and var first
                    ? $"{counts[first]} ({errorsDb[first]:0.0} dB)"
                    : $"over {counts[^1]}"
            );
            Console.WriteLine($"Grids  {title}, {drive.Name}: {string.Join(", ", needed)} for {string.Join(", ", TargetsDb)} dB");
        }

        plot.Axes.SetLimits(100, 2100, -70, 10);
        plot.ShowLegend(Alignment.UpperRight);
        return plot;
    }

    /// <summary>812 elements against 800.</summary>
    private static Plot Costs()
    {
        var plot = Chart.Panel("Its level, on 812 and 800 elements", "elevation (°)", "level (dB)");
        foreach (var drive in GridDrive.All)
        {
            var solver = new BeamSolver(drive.Sizes.Select(drive.ArrayOf).MinBy(array => Math.Abs(array.Count - 800))!);
            var weights = Array.ConvertAll(AimThetasDeg, thetaDeg => drive.WeightsOf(solver, Pencil(thetaDeg)));
            double[] levelsDb = [.. weights.Zip(AimThetasDeg, (set, thetaDeg) => LevelDb(solver.Array, set, thetaDeg))];
            var rangesDb = Array.ConvertAll(weights, set => RangeNeededDb(solver.Array, set));
            var spacings = NearestNeighbours(solver.Array);
            plot.Curve(
                drive.Name,
                [.. AimThetasDeg.Select(thetaDeg => 90 - thetaDeg)],
                levelsDb,
                drive.Name.EndsWith("fitted", StringComparison.Ordinal)
            );
            Console.WriteLine(
                $"Grids  {drive.Name}, N = {solver.Array.Count}: neighbours {spacings.Min():0.00} to {spacings.Max():0.00} λ apart; "
                    + $"areas span {AreaRangeDb(solver.Array):0.0} dB; attenuator range {rangesDb.Min()} to {rangesDb.Max()} dB; "
                    + $"level {levelsDb[0]:0.0} dB at the zenith, {levelsDb[^1]:0.0} dB at the horizon, spread {levelsDb.Max() - levelsDb.Min():0.0} dB"
            );
        }

        plot.Axes.SetLimits(0, 90, -20, -5);
        plot.ShowLegend(Alignment.UpperLeft);
        return plot;
    }

    /// <summary>With the largest weight at full drive.</summary>
    private static double LevelDb(AntennaArray array, Complex[] weights, double thetaDeg) =>
        new FarField(array, Paper.OneMetreHz, weights, weights.Max(Complex.Abs)).LevelDb(Direction.FromAngles(thetaDeg, AimPhiDeg));

    /// <summary>The least whole range with which the weights that are too small for it, and so are raised, radiate an error under −30 dB.</summary>
    private static int RangeNeededDb(AntennaArray array, Complex[] weights)
    {
        var unlimited = ModeSpectrum.Of(array, Paper.OneMetreHz, weights);
        double ErrorDb(int rangeDb)
        {
            var least = weights.Max(Complex.Abs) * Math.Pow(10, -rangeDb / 20.0);
            var raised = weights.Select(weight => Complex.FromPolarCoordinates(Math.Max(weight.Magnitude, least), weight.Phase));
            return ModeSpectrum.Of(array, Paper.OneMetreHz, raised).ErrorDb(unlimited);
        }

        return Enumerable.Range(0, 100).First(rangeDb => ErrorDb(rangeDb) <= -30);
    }

    private static double AreaRangeDb(AntennaArray array) =>
        array.Layout.AreaShares is { } shares ? 20 * Math.Log10(shares.Max() / shares.Min()) : 0;

    private static double[] NearestNeighbours(AntennaArray array) =>
        [
            .. array.PositionsM.Select(position =>
                array.PositionsM.Where(other => other != position).Min(other => (other - position).Length)
            ),
        ];
}

using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Host.Views;

internal enum FieldTable
{
    /// <summary>The whole sphere, in even steps of θ and φ.</summary>
    Map,

    /// <summary>The whole sphere, in even steps of azimuth and elevation.</summary>
    Sky,

    /// <summary>The two great circles through the peak.</summary>
    Cuts,
}

/// <summary>A far field's directivity and phase as CSV.</summary>
internal static class FieldTables
{
    private const string SphereHeader = $"thetaDeg,phiDeg,azimuthDeg,elevationDeg,{FieldPoint.CsvHeader}";
    private const string CutsHeader = "offsetDeg,thetaDbi,thetaPhaseDeg,crossDbi,crossPhaseDeg";

    // Each point of the sky is a sum over the elements, with none of the regular grid's shortcuts.
    private const int MaxSkySteps = 180;

    /// <summary><paramref name="centre"/> gives the direction in which the cuts cross.</summary>
    public static void Write(TextWriter writer, FieldTable table, FarField field, Func<Direction> centre, CancellationToken cancellation)
    {
        var rows = table switch
        {
            FieldTable.Map => MapRows(field),
            FieldTable.Sky => SkyRows(field, cancellation),
            _ => CutRows(field, centre()),
        };
        Csv.Write(writer, table == FieldTable.Cuts ? CutsHeader : SphereHeader, rows);
    }

    private static IEnumerable<double[]> MapRows(FarField field)
    {
        var steps = PatternView.StepsFor(field);
        var grid = field.Sample(steps);
        return Cells(steps)
            .Select(cell =>
            {
                var (azimuthDeg, elevationDeg) = field.Array.Mounting.ToAzimuthElevation(grid.DirectionAt(cell.Row, cell.Column));
                var point = FieldPoint.Of(grid.DirectivityDbi(cell.Row, cell.Column), grid[cell.Row, cell.Column]);
                return Row(cell.Row * grid.StepDeg, cell.Column * grid.StepDeg, azimuthDeg, elevationDeg, point);
            });
    }

    private static IEnumerable<double[]> SkyRows(FarField field, CancellationToken cancellation)
    {
        var steps = Math.Min(PatternView.StepsFor(field), MaxSkySteps);
        return Cells(steps)
            .Select(cell =>
            {
                cancellation.ThrowIfCancellationRequested();
                var azimuthDeg = 180.0 * cell.Column / steps;
                var elevationDeg = 90 - (180.0 * cell.Row / steps);
                var direction = field.Array.Mounting.ToDirection(azimuthDeg, elevationDeg);
                return Row(direction.ThetaDeg, direction.PhiDeg, azimuthDeg, elevationDeg, FieldPoint.Of(field, direction));
            });
    }

    private static IEnumerable<double[]> CutRows(FarField field, Direction centre)
    {
        var offsetsDeg = Cuts.OffsetsDeg(PatternView.StepsFor(field));
        var along = Cuts.Directions(centre, 0, offsetsDeg).Select(direction => FieldPoint.Of(field, direction));
        var across = Cuts.Directions(centre, 90, offsetsDeg).Select(direction => FieldPoint.Of(field, direction));
        return offsetsDeg.Zip(along, across).Select(double[] (row) => [Tidy(row.First), .. row.Second.CsvCells(), .. row.Third.CsvCells()]);
    }

    private static IEnumerable<(int Row, int Column)> Cells(int steps) =>
        Enumerable.Range(0, steps + 1).SelectMany(row => Enumerable.Range(0, 2 * steps).Select(column => (row, column)));

    private static double[] Row(double thetaDeg, double phiDeg, double azimuthDeg, double elevationDeg, FieldPoint point) =>
        [Tidy(thetaDeg), Tidy(phiDeg) % 360, Tidy(azimuthDeg) % 360, Tidy(elevationDeg), .. point.CsvCells()];

    // Adding zero turns −0 into 0.
    private static double Tidy(double angleDeg) => Math.Round(angleDeg, 6) + 0.0;
}

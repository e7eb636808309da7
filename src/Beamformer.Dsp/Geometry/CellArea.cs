namespace Beamformer.Dsp.Geometry;

/// <summary>The surface that an element has to itself.</summary>
internal static class CellArea
{
    private const int MostSampledElements = 50;

    // A neighbour that lies less than 45° off the line to the nearest one is in the same row.
    private const double LeastSine = 0.7;

    /// <summary>The mean over the elements. It is infinite for a line or a ring, which have no other row.</summary>
    public static double MeanM2(ArrayLayout layout)
    {
        if (layout is { IsSphere: true, GridSpacingM: { } spacingM, AreaShares: null })
        {
            return 4 * Math.PI * Math.Pow(spacingM / ArrayLayout.GeodesicSpacingFactor, 2);
        }

        var stride = 1 + (layout.Count / MostSampledElements);
        return Enumerable.Range(0, layout.Count).Where(element => element % stride == 0).Average(element => AreaAtM2(layout, element))
            ?? double.PositiveInfinity;
    }

    /// <summary>The parallelogram of the nearest neighbour and the nearest in another row, as seen from in front.</summary>
    private static double? AreaAtM2(ArrayLayout layout, int element)
    {
        Vector3D[] apartM = [.. layout.PositionsM.Select(other => other - layout.PositionsM[element]).Where(offset => offset.Length > 0)];
        var alongM = apartM.DefaultIfEmpty().MinBy(offset => offset.Length);
        double SpannedM2(Vector3D offsetM) => Math.Abs(alongM.Cross(offsetM).Dot(layout.Boresights[element].Unit));

        return apartM
            .Where(offset => SpannedM2(offset) > LeastSine * alongM.Length * offset.Length)
            .OrderBy(offset => offset.Length)
            .Select(offset => (double?)SpannedM2(offset))
            .FirstOrDefault();
    }
}

namespace Beamformer.Dsp.Tests.Synthesis;

/// <summary>Arrays that are not the paper's sphere. Unless stated, they are sized for a wavelength of one metre.</summary>
internal static class BuiltArrays
{
    /// <summary>126 elements, for 2.2 GHz.</summary>
    public static AntennaArray Dome(string element = "cos^1") =>
        new([.. new AntennaArray(5, 0.27).PositionsM.Where(position => position.Z > -1e-9)]) { Element = ElementNamed(element) };

    public static AntennaArray Panel()
    {
        var offsetsM = Enumerable.Range(0, 8).Select(index => 0.5 * (index - 3.5)).ToArray();
        Vector3D[] positionsM = [.. offsetsM.SelectMany(x => offsetsM.Select(y => new Vector3D(x, y, 0)))];
        return new AntennaArray(ArrayLayout.Of(positionsM, [.. positionsM.Select(_ => Direction.FromAngles(0, 0))]))
        {
            Element = ElementPattern.CosinePower(1),
        };
    }

    public static AntennaArray Named(string name) =>
        name switch
        {
            "panel" => Panel(),
            "ring" => new AntennaArray([.. Enumerable.Range(0, 32).Select(index => 2 * Direction.FromAngles(90, 11.25 * index).Unit)])
            {
                Element = ElementPattern.CosinePower(1),
            },
            "prolate" => new AntennaArray(ArrayLayout.Geodesic(4, 1).ToSpheroid(1.8)),
            "oblate" => new AntennaArray(ArrayLayout.Geodesic(4, 1.5).ToSpheroid(0.5)),
            _ => new AntennaArray(ArrayLayout.Equiangular(10, 1.5)),
        };

    /// <summary>The lab sphere with an imported Huygens source, whose field on its boresight is (x, y).</summary>
    public static AntennaArray Imported(Complex x, Complex y)
    {
        var (eTheta, ePhi) = (new Complex[19, 36], new Complex[19, 36]);
        for (var row = 0; row < 19; row++)
        {
            for (var column = 0; column < 36; column++)
            {
                var (sin, cos) = double.SinCosPi(column / 18.0);
                var gain = 1 + double.CosPi(row / 18.0);
                eTheta[row, column] = gain * ((x * cos) + (y * sin));
                ePhi[row, column] = gain * ((y * cos) - (x * sin));
            }
        }

        return new AntennaArray(3, 0.15) { Imported = ImportedPatterns.Shared(new RadiationPattern([new(null, 10, 0, eTheta, ePhi)])) };
    }
}

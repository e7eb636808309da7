using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Beamformer.Tests;

/// <summary>
/// The power of a sphere of raised-cosine elements all over the sky, on a fine grid, from the definition alone. The array stands level, with
/// its +y axis towards <c>headingDeg</c>.
/// </summary>
internal sealed class PlainSky
{
    private const double StepDeg = 1.25;

    private readonly Complex[][] _responses;

    public PlainSky(IEnumerable<(double X, double Y, double Z)> positionsM, double frequencyHz, double headingDeg = 0)
    {
        var positions = positionsM.ToArray();
        Points =
        [
            .. from row in Enumerable.Range(-72, 145)
            let elevationDeg = row * StepDeg
            let columns = 1 + (int)(360 * double.CosPi(elevationDeg / 180) / StepDeg)
            from column in Enumerable.Range(0, columns)
            select new SkyPoint(360.0 * column / columns, elevationDeg),
        ];
        _responses = Array.ConvertAll(Points, point =>
        {
            var (x, y, z) = (point with { AzimuthDeg = point.AzimuthDeg - headingDeg }).EastNorthUp;
            return Array.ConvertAll(positions, position =>
            {
                var aheadM = (position.X * x) + (position.Y * y) + (position.Z * z);
                var radiusM = Math.Sqrt((position.X * position.X) + (position.Y * position.Y) + (position.Z * position.Z));
                return Complex.FromPolarCoordinates((1 + (aheadM / radiusM)) / 2, Math.Tau * frequencyHz / 299_792_458 * aheadM);
            });
        });
    }

    public SkyPoint[] Points { get; }

    /// <summary>For each point, |Σ drive·response|² in decibels, where an element's peak is 1.</summary>
    public double[] LevelsDb(Complex[] drives)
    {
        // Each part of the field is then a plain dot product.
        var forReal = Array.ConvertAll(drives, Complex.Conjugate);
        var forImaginary = Array.ConvertAll(drives, drive => new Complex(drive.Imaginary, drive.Real));
        return Array.ConvertAll(_responses, response => 20 * Math.Log10(double.Hypot(Dot(response, forReal), Dot(response, forImaginary))));
    }

    public double HighestDb(double[] levelsDb, Func<SkyPoint, bool> isInside) =>
        levelsDb.Where((_, index) => isInside(Points[index])).Max();

    private static double Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b) =>
        TensorPrimitives.Dot(MemoryMarshal.Cast<Complex, double>(a), MemoryMarshal.Cast<Complex, double>(b));
}

internal readonly record struct SkyPoint(double AzimuthDeg, double ElevationDeg)
{
    public (double East, double North, double Up) EastNorthUp
    {
        get
        {
            var (up, level) = double.SinCosPi(ElevationDeg / 180);
            var (east, north) = double.SinCosPi(AzimuthDeg / 180);
            return (level * east, level * north, up);
        }
    }

    public double AngleToDeg(double azimuthDeg, double elevationDeg)
    {
        var (a, b) = (EastNorthUp, new SkyPoint(azimuthDeg, elevationDeg).EastNorthUp);
        return double.RadiansToDegrees(Math.Acos(Math.Min(1, (a.East * b.East) + (a.North * b.North) + (a.Up * b.Up))));
    }
}

using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>What the elements' layout says about the beams that it can make.</summary>
internal static class Aperture
{
    // Wide enough for rounded positions and a few missing elements. An equiangular grid's moments are out by 0.17.
    private const double RadiusTolerance = 0.03;
    private const double MomentTolerance = 0.03;

    /// <summary>Whether the elements cover a whole sphere evenly, so that their number alone says which degrees they can carry.</summary>
    public static bool IsEvenSphere(AntennaArray array)
    {
        if (array.IsGeodesic)
        {
            return true;
        }

        Vector3D sum = default;
        Vector3D squares = default;
        Vector3D products = default;
        foreach (var positionM in array.PositionsM)
        {
            var unit = 1 / array.RadiusM * positionM;
            if (unit.Length < 1 - RadiusTolerance)
            {
                return false;
            }

            sum += unit;
            squares += new Vector3D(unit.X * unit.X, unit.Y * unit.Y, unit.Z * unit.Z);
            products += new Vector3D(unit.X * unit.Y, unit.Y * unit.Z, unit.Z * unit.X);
        }

        var meanSquare = (squares.X + squares.Y + squares.Z) / 3;
        var unevenness = squares - new Vector3D(meanSquare, meanSquare, meanSquare);
        return Math.Max(sum.Length, Math.Max(unevenness.Length, products.Length)) < MomentTolerance * array.Count;
    }

    /// <summary>
    /// The radius of the aperture that a beam sees. It is the radius of a sphere, a dome or a ring, and that of the disc with a panel's
    /// second moment.
    /// </summary>
    public static double RadiusM(AntennaArray array)
    {
        var centreM = array.Layout.PhaseCentreM;
        var sumM2 = 0.0;
        for (var element = 0; element < array.Count; element++)
        {
            var positionM = array.PositionsM[element] - centreM;
            var alongM = positionM.Dot(array.Normals[element].Unit);
            var acrossM2 = positionM.Dot(positionM) - (alongM * alongM);
            sumM2 += (alongM * alongM) + (2 * acrossM2);
        }

        return Math.Min(Math.Sqrt(sumM2 / array.Count), array.RadiusM);
    }
}

using MathNet.Numerics.Statistics;

namespace Beamformer.Dsp.Design;

/// <summary>Levels as they are reported: always numbers, and with no more digits than they have.</summary>
internal static class Levels
{
    public const double FloorDb = -150;

    /// <summary>A ratio of powers. Nothing over nothing is the floor, as for an array whose elements are all dead.</summary>
    public static double RatioDb(double power, double reference) =>
        power > 0 ? Math.Clamp(Units.PowerToDb(power / reference), FloorDb, -FloorDb) : FloorDb;

    // Adding zero turns −0 into 0.
    public static double Rounded(double value) => Math.Round(value, 3) + 0.0;

    public static double Percentile(IEnumerable<double> values, int percent) => Rounded(values.Percentile(percent));
}

using Beamformer.Dsp.Commands;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The highest pencil order that an array supports well.</summary>
internal static class DefaultOrder
{
    // With more than this between the strongest and the top degree, the extra order costs more level than it gains directivity.
    private const double TopDegreeWeaknessDb = 10;

    /// <summary>One order for the whole range, so that a beam whose level is held keeps its shape too.</summary>
    public static int For(AntennaArray array, FrequencyBand range) => Math.Min(At(array, range.MinHz), At(array, range.MaxHz));

    /// <summary>
    /// For an array that is no even sphere. It is fitted, which takes care of folding, and it needs its whole aperture to hold its aim near an
    /// edge.
    /// </summary>
    public static int OfAperture(AntennaArray array, double frequencyHz) =>
        Math.Clamp((int)Math.Ceiling(array.BetaA(frequencyHz) * Aperture.RadiusM(array) / array.RadiusM), 1, Limits.MaxDegree);

    private static int At(AntennaArray array, double frequencyHz)
    {
        var betaA = array.BetaA(frequencyHz);
        if (!Aperture.IsEvenSphere(array))
        {
            return OfAperture(array, frequencyHz);
        }

        var order = Math.Clamp(Math.Min((int)Math.Round(betaA), SampledOrder(array, betaA)), 1, Limits.MaxDegree);
        var modes = new ModeCompensation(array, Compensation.None, frequencyHz, order);
        while (order > 1 && modes.WeaknessDb(order) > TopDegreeWeaknessDb)
        {
            order--;
        }

        return order;
    }

    /// <summary>The highest degree that the elements of an even sphere are dense enough to radiate cleanly.</summary>
    public static int SampledOrder(AntennaArray array, double betaA)
    {
        // The constants are fitted to the directivity from codes of spheres with 12 to 1962 elements.
        var side = Math.Sqrt(array.Count);
        var resolved = (0.85 * side) - 1.3;

        // The grid folds degree l onto about 1.9√N − l, which radiates once it comes near βa.
        var unfolded = (1.87 * side) - betaA - 4;

        // Once the spacing is so wide that every order folds, a lower order no longer helps.
        return (int)Math.Min(resolved, Math.Max(unfolded, Math.Max(0.5 * side, 4)));
    }
}

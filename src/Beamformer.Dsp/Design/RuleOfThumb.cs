namespace Beamformer.Dsp.Design;

/// <summary>A whole sphere's size in closed form. It errs on the large side.</summary>
internal static class RuleOfThumb
{
    private const double MarginDb = 0.1;

    /// <summary>The lowest order whose perfect pencil, of directivity (L + 1)², reaches this.</summary>
    public static int OrderFor(double directivityDbi) => Math.Max(1, (int)Math.Ceiling(Units.DbToAmplitude(directivityDbi) - 1));

    public static int OrderFor(DesignWish wish) => OrderFor(wish.DirectivityDbi + MarginDb);

    public static Candidate For(DesignWish wish)
    {
        var order = OrderFor(wish);
        var topBetaA = order * wish.Band.MaxHz / wish.Band.MinHz;

        // Each is a least √N.
        var toResolveTheOrder = (order + 1.3) / 0.85;
        var toAvoidFolding = (order + topBetaA + 4) / 1.87;
        var forHalfWaveSpacing = 3.81 * topBetaA / Math.PI;
        var side = Math.Max(toResolveTheOrder, Math.Max(toAvoidFolding, forHalfWaveSpacing));
        return Candidate.Of(SubdivisionsFor(side * side), order, wish.Band.MinHz);
    }

    /// <summary>Of the smallest sphere with at least this many elements.</summary>
    public static int SubdivisionsFor(double elements) => Math.Max(1, (int)Math.Ceiling(Math.Sqrt((elements - 2) / 10)));
}

using static System.FormattableString;

namespace Beamformer.Dsp.Design;

/// <summary>Sizes an array before it is built.</summary>
public static class ArrayDesigner
{
    private const int MaxSubdivisions = 40;

    // The rule of thumb errs on the large side, so this many more subdivisions are only a guard.
    private const int SpareSubdivisions = 3;

    // The default order is βa, rounded. So a sphere gets an order from nearly half a radian under it.
    private static readonly double[] BetaAFromOrder = [-0.45, -0.25, 0];

    /// <summary>
    /// The geodesic array with the fewest elements whose default beam meets a wish, from the codes of 8-bit phase shifters and 7-bit
    /// attenuators. It is a dome where that saves elements.
    /// </summary>
    /// <param name="wish">The band, the directivity and the sky.</param>
    /// <param name="progress">Is called on the working thread.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InvalidInputException">The wish is out of range, or needs too large an array.</exception>
    public static ArrayDesign Design(DesignWish wish, Action<DesignProgress>? progress = null, CancellationToken cancellation = default)
    {
        wish.Validate();
        var rule = RuleOfThumb.For(wish);
        Require.That(
            rule.Subdivisions <= MaxSubdivisions,
            "directivityDbi",
            Invariant(
                $"over this band it needs about {rule.Count} elements, and designs stop at {Candidate.SphereCount(MaxSubdivisions)}; "
            ) + "ask for less, or narrow the band."
        );

        var job = new Stage("Designing", 0, 1, progress, cancellation);
        var sphereShare = DomeSearch.MayHelp(wish) ? 0.2 : 1;
        var best = SmallestSphere(wish, rule, job.Part(0, sphereShare));
        if (DomeSearch.MayHelp(wish))
        {
            best = DomeSearch.Improve(wish, best, job.Part(sphereShare, 1));
        }

        job.Reached(1);
        return new ArrayDesign(wish, best.Candidate, best.WorstDbi, rule);
    }

    private static ProvenCandidate SmallestSphere(DesignWish wish, Candidate rule, Stage stage)
    {
        // No array has more directivity from its degrees than it has elements.
        var lowestOrder = RuleOfThumb.OrderFor(wish.DirectivityDbi);
        var fewest = RuleOfThumb.SubdivisionsFor(Math.Pow(lowestOrder + 1, 2));
        Candidate[] candidates =
        [
            .. from subdivisions in Enumerable.Range(fewest, rule.Subdivisions + SpareSubdivisions + 1 - fewest)
            let highestOrder = RuleOfThumb.OrderFor(wish) + (subdivisions > rule.Subdivisions ? 1 : 0)
            from order in Enumerable.Range(lowestOrder, highestOrder + 1 - lowestOrder)
            from offset in BetaAFromOrder
            select Candidate.Of(subdivisions, order + offset, wish.Band.MinHz),
        ];
        foreach (var (index, candidate) in candidates.Index())
        {
            stage.Step(index, candidates.Length, $"Trying a sphere of {candidate.Count} elements").Reached(0);
            if (new WishCheck(wish, candidate, stage.Cancellation).WorstDbi() is { } worstDbi)
            {
                return new ProvenCandidate(candidate, worstDbi);
            }
        }

        throw new InvalidInputException(
            "directivityDbi",
            $"no sphere of up to {candidates[^1].Count} elements holds this over the band; ask for less, or narrow the band."
        );
    }
}

/// <summary>A candidate that meets the wish, with the least directivity that it gave.</summary>
internal sealed record ProvenCandidate(Candidate Candidate, double WorstDbi);

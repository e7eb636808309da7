namespace Beamformer.Dsp.Design;

/// <summary>Looks for a dome with fewer elements than the best sphere. A larger sphere may win, since less of it is needed.</summary>
internal static class DomeSearch
{
    private const int StepDeg = 3;
    private const int LeastThetaDeg = 15;
    private const int MostThetaDeg = 165;

    // A dome that passes the quick look and fails the whole check is made a little deeper, this many times.
    private const int Retries = 3;

    // Of the sphere's radius.
    private static readonly double[] Enlargements = [0.9, 1, 1.15, 1.35, 1.6, 2];

    public static bool MayHelp(DesignWish wish) => wish.MinElevationDeg > -90;

    public static ProvenCandidate Improve(DesignWish wish, ProvenCandidate sphere, Stage stage)
    {
        // Each keeps about the sphere's spacing, since that is what holds the top of the band.
        Candidate[] spheres =
        [
            .. from enlargement in Enlargements
            let betaA = enlargement * sphere.Candidate.ToArray(wish.Band).BetaA(wish.Band.MinHz)
            let subdivisions = Math.Max(1, enlargement * sphere.Candidate.Subdivisions)
            from whole in new[] { Math.Floor(subdivisions), Math.Ceiling(subdivisions) }.Distinct()
            select Candidate.Of((int)whole, betaA, wish.Band.MinHz),
        ];
        var best = sphere;
        foreach (var (index, whole) in spheres.Index())
        {
            var fewest = best.Candidate.Count;
            stage.Step(index, spheres.Length, $"Trying domes of under {fewest} elements").Reached(0);
            best = Shallowest(wish, DomesOf(whole, fewest), stage.Cancellation) ?? best;
        }

        return best;
    }

    /// <summary>From the shallowest to the deepest that is small enough to win, and to be fitted.</summary>
    private static Candidate[] DomesOf(Candidate sphere, int countToBeat)
    {
        var whole = sphere.ToArray(band: null).Layout;
        return
        [
            .. Enumerable
                .Range(0, 1 + ((MostThetaDeg - LeastThetaDeg) / StepDeg))
                .Select(step => LeastThetaDeg + (step * StepDeg))
                .Select(thetaDeg => (ThetaDeg: thetaDeg, whole.ToDome(thetaDeg).Count))
                .TakeWhile(dome => dome.Count < countToBeat && dome.Count <= Limits.MaxQuickFitElements)
                .Where(dome => dome.Count > 1)
                .DistinctBy(dome => dome.Count)
                .Select(dome => sphere with { MaxThetaDeg = dome.ThetaDeg }),
        ];
    }

    private static ProvenCandidate? Shallowest(DesignWish wish, Candidate[] domes, CancellationToken cancellation)
    {
        bool IsPromising(int index) => new WishCheck(wish, domes[index], cancellation).IsPromising();

        if (domes.Length == 0 || !IsPromising(domes.Length - 1))
        {
            return null;
        }

        var failing = -1;
        var passing = domes.Length - 1;
        while (passing - failing > 1)
        {
            var middle = (failing + passing) / 2;
            if (IsPromising(middle))
            {
                passing = middle;
            }
            else
            {
                failing = middle;
            }
        }

        return domes
            .Skip(passing)
            .Take(1 + Retries)
            .Select(dome => new WishCheck(wish, dome, cancellation).WorstDbi() is { } worstDbi ? new ProvenCandidate(dome, worstDbi) : null)
            .FirstOrDefault(proven => proven is not null);
    }
}

using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Locating;

/// <summary>Each method's function of direction, over all the bins. It peaks at the sources.</summary>
internal static class Spectra
{
    private const double Tiny = 1e-15;

    public static Func<Direction, double> Of(LocateMethod method, Subspace[] bins, int sources) =>
        method switch
        {
            LocateMethod.Music => Music(bins, sources),
            LocateMethod.Mvdr => Mvdr(bins),
            _ => Summed(bins, bin => Form(bin, bin.Values[..bin.Vectors.Length], bin.RestPower)),
        };

    private static Func<Direction, double> Music(Subspace[] bins, int sources)
    {
        // One bin of many may hold only some of the sources.
        int Dimension(Subspace bin) =>
            Math.Min(bin.Vectors.Length, bins.Length > 1 && bin.Rank > 0 ? Math.Min(bin.Rank, sources) : sources);
        var distance = Summed(bins, bin => Form(bin, new double[Dimension(bin)], 1));
        return direction => bins.Length / Math.Max(distance(direction), Tiny);
    }

    private static Func<Direction, double> Mvdr(Subspace[] bins) => Summed(bins, bin =>
        {
            // Loading keeps the inverse sound with few snapshots, or no noise.
            var loading = Math.Max(bin.NoisePower, (bin.NoisePower > 0 ? 1e-6 : 1e-2) * bin.Power / bin.Size);
            var inverse = Form(
                bin,
                [.. bin.Values.Take(bin.Vectors.Length).Select(value => 1 / (value + loading))],
                1 / (bin.RestPower + loading)
            );
            return direction => 1 / inverse(direction);
        });

    private static Func<Direction, double> Summed(Subspace[] bins, Func<Subspace, Func<Direction, double>> term)
    {
        var terms = bins.Select(term).ToArray();
        return direction => terms.Sum(each => each(direction));
    }

    /// <summary>aᴴMa / aᴴa, where M has these eigenvalues on the leading vectors and <paramref name="rest"/> on all the others.</summary>
    private static Func<Direction, double> Form(Subspace bin, double[] leading, double rest) =>
        direction =>
        {
            var response = bin.Response(direction);
            var (power, sum) = (Projector.PowerOf(response), 0.0);
            for (var i = 0; i < leading.Length; i++)
            {
                sum += (leading[i] - rest) * bin.Vectors[i].Of(response).Power();
            }

            return power > 0 ? Math.Max(rest + (sum / power), 0) : rest;
        };
}

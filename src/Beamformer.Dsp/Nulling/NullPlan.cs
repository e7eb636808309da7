using System.Numerics;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Nulling;

/// <summary>What a list of nulls needs at one frequency and polarisation, whatever the beam. Safe to share between threads.</summary>
internal sealed class NullPlan
{
    private NullBasis? _basis;

    private NullPlan(AntennaArray array, Draft draft)
    {
        Samples = NullSamples.For(array, draft.Moved(), draft.Cancellation);
        SplitResponses = Array.ConvertAll(Samples, sample => SplitVector.Of(sample.Response));
        FrequenciesHz = [.. Samples.Select(sample => sample.FrequencyHz).Distinct()];
        FrequencyIndices = Array.ConvertAll(Samples, sample => Array.IndexOf(FrequenciesHz, sample.FrequencyHz));
        HasOnlyPoints = Samples.All(sample => sample.IsPoint);
        HasBand = FrequenciesHz.Any(frequencyHz => frequencyHz != draft.FrequencyHz);
        Centres = [.. draft.Command.Nulls!.Select(wanted => draft.Response.At(Aim.Of(wanted).ToDirection(array.Mounting)).Co)];
        IsLive = [.. Enumerable.Range(0, array.Count).Select(element => !array.Unused.Contains(element))];
        Powers = [.. FrequenciesHz.Select(_ => new double[array.Count])];
        foreach (var (index, sample) in Samples.Index())
        {
            for (var element = 0; element < array.Count; element++)
            {
                Powers[FrequencyIndices[index]][element] += sample.Response[element].Power();
            }
        }

        var rows = (3 * Samples.Length / 2) + Centres.Length + Powers.Length + (2 * Math.Min(Samples.Length, array.Count));
        SizeBytes = 16L * array.Count * rows;
    }

    public NullSample[] Samples { get; }

    /// <summary>The samples' responses, for vector kernels.</summary>
    public SplitVector[] SplitResponses { get; }

    public double[] FrequenciesHz { get; }

    /// <summary>Each sample's place in <see cref="FrequenciesHz"/>.</summary>
    public int[] FrequencyIndices { get; }

    /// <summary>By frequency and element: Σ |response|² over the samples.</summary>
    public double[][] Powers { get; }

    /// <summary>The co-polar response towards the middle of each null.</summary>
    public Complex[][] Centres { get; }

    public bool[] IsLive { get; }

    public bool HasOnlyPoints { get; }

    public bool HasBand { get; }

    public long SizeBytes { get; }

    public static NullPlan For(NullContext context, Draft draft) =>
        context.Plans.Find(new Key(draft.Command.Nulls!, draft.FrequencyHz, draft.Polarization)) ?? Make(context, draft);

    /// <summary>Over the live elements. It is made when first needed, as a sector needs it only beside a keep-out zone.</summary>
    public NullBasis Basis(CancellationToken cancellation)
    {
        if (Volatile.Read(ref _basis) is { } ready)
        {
            return ready;
        }

        var basis = new NullBasis(IsLive.Length);
        basis.Cover(Samples, IsLive, cancellation);
        Volatile.Write(ref _basis, basis);
        return basis;
    }

    // The key has a copy of the list, which its owner might change.
    private static NullPlan Make(NullContext context, Draft draft) =>
        context.Plans.Get(
            new Key([.. draft.Command.Nulls!], draft.FrequencyHz, draft.Polarization),
            () => new NullPlan(context.Array, draft),
            draft.Cancellation
        );

    /// <summary>Compares its nulls by value.</summary>
    internal readonly record struct Key(IReadOnlyList<PatternNull> Nulls, double FrequencyHz, Polarization Polarization)
    {
        public bool Equals(Key other)
        {
            var isEqual = FrequencyHz == other.FrequencyHz && Polarization == other.Polarization && Nulls.Count == other.Nulls.Count;
            for (var index = 0; isEqual && index < Nulls.Count; index++)
            {
                isEqual = Nulls[index] == other.Nulls[index];
            }

            return isEqual;
        }

        public override int GetHashCode() =>
            HashCode.Combine(FrequencyHz, Polarization, Nulls.Count, Nulls[0].ThetaDeg ?? Nulls[0].AzimuthDeg ?? 0);
    }
}

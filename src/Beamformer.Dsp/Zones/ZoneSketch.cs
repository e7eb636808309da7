using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// The zones' rows at low rank. Over a small patch of the sky the field is nearly a sum of a few shapes, so it takes a fraction of the
/// work and stays in the processor's cache. What is left out is measured, which bounds the error for any drives.
/// </summary>
internal sealed class ZoneSketch
{
    // What may be left out of a row, as a share of its zone's limit for a typical beam. The errors are mostly a tenth of that.
    private const double Tolerance = 0.15;

    // Of a row's length, for the floats' own rounding.
    private const double RoundingShare = 1e-5;

    // From the drives to the size of every shape of every patch.
    private readonly ComplexMatrix _toTerms;

    // By patch and component: from the sizes of its shapes to its samples' fields. Null where the rows themselves are less work.
    private readonly (int FirstTerm, ComplexMatrix Shapes)[]?[] _patches;

    public ZoneSketch(ZoneField field, int vectorBits, CancellationToken cancellation)
    {
        var rows = field.Rows;
        var terms = new List<float[]>();
        var rests = SplitRow.Rows(field.PatchLength, rows.Elements);
        var leftPowers = new float[rows.Directions.Length];
        _patches = new (int, ComplexMatrix)[]?[field.Patches.Length];
        foreach (var (index, patch) in field.Patches.Index().Cancellable(cancellation))
        {
            var tolerance = Tolerance * TypicalLimit(field.Zones[patch.Zone], rows.Elements);
            var parts = new List<(int, ComplexMatrix)>();
            var firstTerm = terms.Count;
            for (var component = 0; component < rows.Components; component++)
            {
                var first = terms.Count;
                if (Factorise(rows, patch, component, tolerance, rests, terms, leftPowers.AsSpan(patch.First, patch.Count)) is { } columns)
                {
                    parts.Add((first, MatrixOf(columns, patch.Count, vectorBits)));
                }
            }

            if (parts.Count == rows.Components)
            {
                _patches[index] = [.. parts];
            }
            else
            {
                terms.RemoveRange(firstTerm, terms.Count - firstTerm);
            }
        }

        _toTerms = new ComplexMatrix(terms.Count, rows.Elements, vectorBits);
        foreach (var (term, conjugate) in terms.Index())
        {
            for (var element = 0; element < rows.Elements; element++)
            {
                _toTerms[term, element] = Complex.Conjugate(SplitRow.Get(conjugate, element));
            }
        }

        var rounding = (float)(RoundingShare * Math.Sqrt(rows.Elements));
        float ErrorOf(ZonePatch patch, int index) =>
            _patches[index] is null
                ? float.PositiveInfinity
                : MathF.Sqrt(TensorPrimitives.Max<float>(leftPowers.AsSpan(patch.First, patch.Count))) + rounding;

        Errors = [.. field.Patches.Select(ErrorOf)];
        SizeBytes = _toTerms.SizeBytes + _patches.Sum(parts => parts?.Sum(part => part.Shapes.SizeBytes) ?? 0);
    }

    /// <summary>By patch, the most that an amplitude can be off, for drives whose norm is 1. It is infinite where there is no sketch.</summary>
    public float[] Errors { get; }

    public int Terms => _toTerms.Rows;

    public long SizeBytes { get; }

    public void FindTerms(SplitVector drives, SplitVector terms) => _toTerms.Multiply(drives, terms);

    /// <summary>Writes the power at each sample of a patch. The two vectors for scratch are as long as a patch.</summary>
    public void FillPowers(int patch, SplitVector terms, SplitVector ownTerms, SplitVector fields, Span<float> powers)
    {
        powers.Clear();
        foreach (var (firstTerm, shapes) in _patches[patch]!)
        {
            terms.Real.AsSpan(firstTerm, shapes.Columns).CopyTo(ownTerms.Real);
            terms.Imaginary.AsSpan(firstTerm, shapes.Columns).CopyTo(ownTerms.Imaginary);
            shapes.Multiply(ownTerms, fields);
            for (var sample = 0; sample < powers.Length; sample += Vector<float>.Count)
            {
                var real = new Vector<float>(fields.Real, sample);
                var imaginary = new Vector<float>(fields.Imaginary, sample);
                (new Vector<float>(powers[sample..]) + (real * real) + (imaginary * imaginary)).CopyTo(powers[sample..]);
            }
        }
    }

    /// <summary>For drives whose norm is 1. On a sphere, a beam's peak is about a quarter of the elements at full drive.</summary>
    private static double TypicalLimit(SampledZone zone, int elements)
    {
        const double ShallowestOfPeak = 0.05;
        var peakAtFullDrive = elements / 4.0;
        return Math.Sqrt(peakAtFullDrive) * Math.Min(ShallowestOfPeak, Math.Min(zone.OfPeak, zone.AtFullDrive / peakAtFullDrive));
    }

    /// <summary>
    /// Takes the strongest shape out of the rows until each is within the tolerance. It adds each shape's conjugate row to the terms and
    /// what is left to the powers, and gives each shape's values at the samples, or null if that would save no work.
    /// </summary>
    private static List<Complex[]>? Factorise(
        SampleRows rows,
        ZonePatch patch,
        int component,
        double tolerance,
        AlignedRows<float> rests,
        List<float[]> terms,
        Span<float> leftPowers
    )
    {
        var kernels = rows.Kernels;
        var powers = new float[patch.Count];
        for (var sample = 0; sample < patch.Count; sample++)
        {
            rows.RowOf(patch.First + sample, component).CopyTo(rests[sample]);
            powers[sample] = kernels.Dot(rests[sample], rests[sample]);
        }

        var columns = new List<Complex[]>();
        while (TensorPrimitives.IndexOfMax(powers) is var largest && !(powers[largest] <= tolerance * tolerance))
        {
            if (columns.Count * (rows.Elements + patch.Count) >= rows.Elements * patch.Count)
            {
                return null;
            }

            var term = StrongestNear(largest, rests, patch.Count, kernels);
            var column = new Complex[patch.Count];
            for (var sample = 0; sample < patch.Count; sample++)
            {
                column[sample] = kernels.Apply(rests[sample], term);
                kernels.AddConjugate(term, -column[sample], rests[sample]);
                powers[sample] = kernels.Dot(rests[sample], rests[sample]);
            }

            terms.Add(term);
            columns.Add(column);
        }

        TensorPrimitives.Add<float>(leftPowers, powers, leftPowers);
        return columns;
    }

    /// <summary>One step of the power method, from a row, towards the first singular vector.</summary>
    private static float[] StrongestNear(int row, AlignedRows<float> rests, int count, RowKernels<float> kernels)
    {
        var start = new float[rests.Length];
        kernels.AddConjugate(rests[row], 1 / kernels.Dot(rests[row], rests[row]), start);
        var term = new float[rests.Length];
        for (var sample = 0; sample < count; sample++)
        {
            kernels.AddConjugate(rests[sample], kernels.Apply(rests[sample], start), term);
        }

        TensorPrimitives.Divide(term, MathF.Sqrt(kernels.Dot(term, term)), term);
        return term;
    }

    private static ComplexMatrix MatrixOf(List<Complex[]> columns, int rows, int vectorBits)
    {
        var matrix = new ComplexMatrix(rows, columns.Count, vectorBits);
        foreach (var (index, column) in columns.Index())
        {
            matrix.SetColumn(index, column, 1);
        }

        return matrix;
    }
}

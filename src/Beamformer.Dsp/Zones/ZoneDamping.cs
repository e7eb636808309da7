using System.Numerics;
using Beamformer.Dsp.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// The weights as a sum of modes whose powers in the zones simply add. Turning each mode down by how much it radiates there lowers all the
/// lobes at once, by least squares. Fields are over their zone's limit, so they give the peak that a beam needs. Immutable.
/// </summary>
internal sealed class ZoneDamping
{
    // The work of planning grows with the cube of this.
    private const int MostElements = 200;

    // A smaller zone has so few lobes that cutting them is quick.
    private const int LeastSamples = 400;

    // A beam's flank is highest on the edge.
    private const double EdgeWeight = 1.5;

    // One in so many of the edge's samples is enough to choose by.
    private const int EdgeStride = 3;

    private ZoneDamping(ZoneField field, Matrix<Complex> meanPower, double strongest, int vectorBits)
    {
        // The solver's tolerances suit a unit scale, and the added identity keeps it clear of exact zeros.
        var identity = Matrix<Complex>.Build.DenseIdentity(meanPower.RowCount);
        var modes = ((meanPower / strongest) + identity).Evd(Symmetricity.Hermitian);
        var padding = new float[Lanes.Padded(meanPower.RowCount) - meanPower.RowCount];
        Shares = [.. modes.EigenValues.Select(value => (float)Math.Max(0, value.Real - 1)), .. padding];
        PowerPerShare = strongest;
        ToModes = ForKernels(modes.EigenVectors.ConjugateTranspose(), vectorBits);
        ToWeights = ForKernels(modes.EigenVectors, vectorBits);
        int[] edge = [.. DampedSamples(field).Where(sample => IsOnEdge(field, sample)).Where((_, index) => index % EdgeStride == 0)];
        EdgeSamples = edge.Length;
        ToEdge = ForKernels(RowsAt(field, edge) * modes.EigenVectors, vectorBits);
        AllowancePerNorm = edge.Select(sample => TypicalAllowanceAt(field, sample)).DefaultIfEmpty().Average();
    }

    /// <summary>By mode, its mean power in the zones, where 1 is that of the element which radiates most into them.</summary>
    public float[] Shares { get; }

    public double PowerPerShare { get; }

    public ComplexMatrix ToModes { get; }

    public ComplexMatrix ToWeights { get; }

    /// <summary>From modes to the fields at some samples of the zones' edges, one component after the other.</summary>
    public ComplexMatrix ToEdge { get; }

    public int EdgeSamples { get; }

    /// <summary>About what the calibration's errors add on the edge, for weights whose norm is 1.</summary>
    public double AllowancePerNorm { get; }

    public long SizeBytes => ToModes.SizeBytes + ToWeights.SizeBytes + ToEdge.SizeBytes;

    /// <summary>Null for a large array, or where no large zone has a relative limit.</summary>
    public static ZoneDamping? For(ZoneField field, int vectorBits, CancellationToken cancellation)
    {
        if (field.Array.Count > MostElements || !DampedSamples(field).Any(sample => IsOnEdge(field, sample)))
        {
            return null;
        }

        var meanPower = MeanPowerOf(field, cancellation);
        var strongest = meanPower.Diagonal().Max(power => power.Real);
        return strongest > 0 ? new ZoneDamping(field, meanPower, strongest, vectorBits) : null;
    }

    private static IEnumerable<int> DampedSamples(ZoneField field) =>
        field
            .Zones.Where(zone => double.IsFinite(zone.OfPeak) && zone.Count >= LeastSamples)
            .SelectMany(zone => Enumerable.Range(zone.First, zone.Count));

    private static bool IsOnEdge(ZoneField field, int sample) => field.Rises[sample] < (float)ZoneSamples.LargestRise;

    private static double LimitAt(ZoneField field, int sample) => field.Zones[field.ZoneOfCells[sample / SampleOrder.Cell]].OfPeak;

    private static double TypicalAllowanceAt(ZoneField field, int sample)
    {
        if (field.Errors is not { } errors)
        {
            return 0;
        }

        var drivePowers = new float[Lanes.Padded(field.Array.Count)];
        var errorPowers = new float[drivePowers.Length];
        Array.Fill(drivePowers, 1f, 0, field.Array.Count);
        errors.FillErrorPowers(drivePowers, errorPowers);
        var allowance = errors.AllowanceAt(sample, errorPowers, drivePowers, field.Array.Count);
        return allowance / Math.Sqrt(field.Array.Count) / LimitAt(field, sample);
    }

    private static Matrix<Complex> RowsAt(ZoneField field, int[] samples) =>
        Matrix<Complex>.Build.Dense(field.Rows.Components * samples.Length, field.Array.Count, (row, element) =>
        {
            var (component, index) = Math.DivRem(row, samples.Length);
            return SplitRow.Get(field.Rows.RowOf(samples[index], component), element) / LimitAt(field, samples[index]);
        });

    private static ComplexMatrix ForKernels(Matrix<Complex> values, int vectorBits)
    {
        var matrix = new ComplexMatrix(values.RowCount, values.ColumnCount, vectorBits);
        foreach (var (index, column) in values.ToColumnArrays().Index())
        {
            matrix.SetColumn(index, column, 1);
        }

        return matrix;
    }

    /// <summary>The form that gives it, over the used elements.</summary>
    private static Matrix<Complex> MeanPowerOf(ZoneField field, CancellationToken cancellation)
    {
        var rows = field.Rows;
        var columns = SplitRow.Rows(rows.Elements, rows.Elements);
        var totalWeight = 0.0;
        foreach (var sample in DampedSamples(field).Cancellable(cancellation))
        {
            var weight = IsOnEdge(field, sample) ? EdgeWeight : 1;
            totalWeight += weight;
            AddPower(rows, sample, weight / Math.Pow(LimitAt(field, sample), 2), columns);
        }

        var unused = field.Array.Unused;
        var sums = Matrix<Complex>.Build.Dense(rows.Elements, rows.Elements, (row, column) =>
            unused.Contains(row) || unused.Contains(column) ? 0 : SplitRow.Get(columns[column], row)
        );

        // Floats leave it not quite Hermitian.
        return (sums + sums.ConjugateTranspose()) / (2 * totalWeight);
    }

    private static void AddPower(SampleRows rows, int sample, double weight, AlignedRows<float> columns)
    {
        for (var component = 0; component < rows.Components; component++)
        {
            var row = rows.RowOf(sample, component);
            for (var element = 0; element < rows.Elements; element++)
            {
                rows.Kernels.AddConjugate(row, weight * SplitRow.Get(row, element), columns[element]);
            }
        }
    }
}

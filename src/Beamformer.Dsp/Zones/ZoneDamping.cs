using System.Numerics;
using Beamformer.Dsp.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// Lowers the lobes all over the zones in one product, by least squares. Where nearly every lobe is too high, that saves pressing them
/// down one at a time.
/// </summary>
internal static class ZoneDamping
{
    // The work of planning grows with the cube of this.
    private const int MostElements = 200;

    // What power in the zones costs against a change of the weights, for the element that radiates most into them.
    private const double Strength = 30;

    /// <summary>From weights to their change. Null for a large array, or where no limit is relative.</summary>
    public static ComplexMatrix? For(ZoneField field, int vectorBits, CancellationToken cancellation)
    {
        if (field.Array.Count > MostElements)
        {
            return null;
        }

        var powers = PowerMatrixOf(field, cancellation);
        var strongest = powers.Diagonal().Max(power => power.Real);
        if (!(strongest > 0))
        {
            return null;
        }

        var identity = Matrix<Complex>.Build.DenseIdentity(field.Array.Count);
        var change = (identity + (Strength / strongest * powers)).Inverse() - identity;
        var matrix = new ComplexMatrix(change.RowCount, change.ColumnCount, vectorBits);
        foreach (var (index, column) in change.ToColumnArrays().Index())
        {
            matrix.SetColumn(index, column, 1);
        }

        return matrix;
    }

    /// <summary>The form that gives the power of the used elements' weights in the zones, each against its own limit.</summary>
    private static Matrix<Complex> PowerMatrixOf(ZoneField field, CancellationToken cancellation)
    {
        var rows = field.Rows;
        var deepest = field.Zones.Min(zone => zone.OfPeak);
        var columns = SplitRow.Rows(rows.Elements, rows.Elements);
        foreach (var zone in field.Zones.Where(zone => double.IsFinite(zone.OfPeak)))
        {
            var share = Math.Pow(deepest / zone.OfPeak, 2);
            foreach (var sample in Enumerable.Range(zone.First, zone.Count).Cancellable(cancellation))
            {
                for (var component = 0; component < rows.Components; component++)
                {
                    var row = rows.RowOf(sample, component);
                    for (var element = 0; element < rows.Elements; element++)
                    {
                        rows.Kernels.AddConjugate(row, share * SplitRow.Get(row, element), columns[element]);
                    }
                }
            }
        }

        var unused = field.Array.Unused;
        return Matrix<Complex>.Build.Dense(rows.Elements, rows.Elements, (row, column) =>
            unused.Contains(row) || unused.Contains(column) ? 0 : SplitRow.Get(columns[column], row)
        );
    }
}

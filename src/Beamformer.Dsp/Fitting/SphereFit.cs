using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Synthesis;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The fit for model elements on a sphere, where the Gram matrix is real and known in closed form: G_ij = Σ (2l+1)·|b_l|²·P_l(r̂_i·r̂_j).
/// On a geodesic sphere too large to factorise, the ideal weights stay, and the neighbours of the disabled elements make up for them.
/// </summary>
internal sealed class SphereFit : FieldFit
{
    private const int NeighboursPerDisabled = 60;
    private const int MaxDisabledInLargeArray = 3000;

    private readonly AntennaArray _array;
    private readonly double _frequencyHz;
    private readonly int[] _free;
    private readonly Complex[] _matchedGains;
    private readonly double[] _kernel;
    private readonly Cholesky<double> _factor;

    // The Gram matrix between the free elements and the disabled ones, for a large array only.
    private readonly Matrix<double>? _fromDisabled;

    public SphereFit(AntennaArray array, (double Hz, Complex Phase)[] samples, Action<double> reportFraction)
    {
        (_array, _frequencyHz) = (array, samples[0].Hz);
        var degree = array.Element.LastRadiatingDegree(array.BetaA(samples[^1].Hz));
        var strengths = Array.ConvertAll(samples, sample => array.Element.ModeStrengths(array.BetaA(sample.Hz), degree));
        _kernel =
        [
            .. Enumerable.Range(0, degree + 1).Select(l => ((2 * l) + 1) * strengths.Average(ofFrequency => ofFrequency[l].Power())),
        ];
        _matchedGains =
        [
            .. Enumerable
                .Range(0, degree + 1)
                .Select(l =>
                    strengths.Zip(samples, (ofFrequency, sample) => Complex.Conjugate(ofFrequency[l]) * sample.Phase).Aggregate(Complex.Add)
                    / samples.Length
                ),
        ];

        _free = [.. array.LiveElements];
        if (_free.Length > Limits.MaxFitElements)
        {
            RequireSize(array.IsGeodesic && samples.Length == 1, $"fits are limited to {Limits.MaxFitElements} elements");
            RequireSize(array.Disabled.Count <= MaxDisabledInLargeArray, $"more than {MaxDisabledInLargeArray} elements are disabled");
            _free =
            [
                .. _free
                    .OrderByDescending(element => array.Disabled.Max(other => array.Normals[element].Unit.Dot(array.Normals[other].Unit)))
                    .Take(Math.Min(Limits.MaxFitElements, NeighboursPerDisabled * array.Disabled.Count)),
            ];
            _fromDisabled = Gram([.. array.Disabled], _ => { });
        }

        var others = _fromDisabled is null ? [.. Enumerable.Range(0, array.Count)] : _free;
        var gram = Gram(others, fraction => reportFraction(0.3 * fraction));
        if (_fromDisabled is null)
        {
            GramRows = [.. _free.Select((element, row) => (element, Array.ConvertAll(gram.Row(row).AsArray(), value => (float)value)))];
            gram = Matrix<double>.Build.DenseOfColumnVectors(_free.Select(gram.Column));
        }

        gram.SetDiagonal(gram.Diagonal() * (1 + Regularisation));
        _factor = gram.Cholesky();
    }

    public override IReadOnlyList<(int Element, float[] Overlaps)> GramRows { get; } = [];

    public override long SizeBytes =>
        (long)sizeof(double) * _free.Length * (_free.Length + (_fromDisabled?.ColumnCount ?? (_array.Count / 2)));

    public override Complex[] Weights(WantedPattern wanted, Polarization polarization)
    {
        var weights = new Complex[_array.Count];
        Matrix<double> projections;
        if (_fromDisabled is null)
        {
            projections = _array.Count * Columns(wanted.Sample(_array, _free, _matchedGains));
        }
        else
        {
            weights = wanted.Sample(
                _array,
                Enumerable.Range(0, _array.Count),
                new ModeCompensation(_array, Compensation.Exact, _frequencyHz, wanted.MaxDegree).Gains
            );
            projections = _fromDisabled * Columns([.. _array.Disabled.Select(element => weights[element])]);
            foreach (var element in _array.Disabled)
            {
                weights[element] = 0;
            }
        }

        var solved = _factor.Solve(projections);
        foreach (var (row, element) in _free.Index())
        {
            weights[element] += new Complex(solved[row, 0], solved[row, 1]);
        }

        return weights;
    }

    private static Matrix<double> Columns(Complex[] values) =>
        Matrix<double>.Build.Dense(values.Length, 2, (row, part) => part == 0 ? values[row].Real : values[row].Imaginary);

    /// <summary>Between the free elements and others, a column at a time by Clenshaw's recurrence.</summary>
    private Matrix<double> Gram(int[] others, Action<double> reportFraction)
    {
        var rows = _free.Length;
        double[] gram = new double[rows * others.Length],
            cosines = new double[rows],
            next = new double[rows],
            afterNext = new double[rows],
            scratch = new double[rows];
        foreach (var (column, other) in others.Index())
        {
            for (var row = 0; row < rows; row++)
            {
                cosines[row] = _array.Normals[_free[row]].Unit.Dot(_array.Normals[other].Unit);
            }

            Array.Clear(next);
            Array.Clear(afterNext);
            for (var l = _kernel.Length - 1; l >= 0; l--)
            {
                TensorPrimitives.Multiply(afterNext, -(l + 1.0) / (l + 2), afterNext);
                TensorPrimitives.Multiply<double>(cosines, next, scratch);
                TensorPrimitives.MultiplyAdd(scratch, ((2.0 * l) + 1) / (l + 1), afterNext, afterNext);
                TensorPrimitives.Add(afterNext, _kernel[l], afterNext);
                (next, afterNext) = (afterNext, next);
            }

            next.CopyTo(gram, column * rows);
            reportFraction((double)column / others.Length);
        }

        return Matrix<double>.Build.Dense(rows, others.Length, gram);
    }
}

using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Commands;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The fit for model elements on a sphere, where the Gram matrix is real and known in closed form: G_ij = Σ (2l+1)·|b_l|²·P_l(r̂_i·r̂_j).
/// On a geodesic sphere too large to factorise, the ideal weights stay, and the neighbours of the disabled elements make up for them.
/// </summary>
internal sealed class SphereFit : FieldFit
{
    private const int NeighboursPerDisabled = 60;
    private const int MaxDisabledInLargeArray = 3000;

    // Of the time that making a fit takes.
    private const double GramShare = 0.7;

    private readonly AntennaArray _array;
    private readonly double _frequencyHz;
    private readonly int[] _free;
    private readonly Complex[] _matchedGains;
    private readonly double[] _kernel;
    private readonly RealCholesky _factor;

    // The Gram matrix between the free elements and the disabled ones, for a large array only.
    private readonly double[][]? _fromDisabled;

    public SphereFit(
        AntennaArray array,
        (double Hz, Complex Phase)[] samples,
        double regularisation,
        Action<double> reportFraction,
        CancellationToken cancellation
    )
    {
        (_array, _frequencyHz) = (array, samples[0].Hz);
        var degree = array.Element.LastRadiatingDegree(array.BetaA(samples[^1].Hz));
        var strengths = samples
            .Cancellable(cancellation)
            .Select(sample => array.Element.ModeStrengthsCancellably(array.BetaA(sample.Hz), degree, cancellation))
            .ToArray();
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
            RequireSize(array.Unused.Count <= MaxDisabledInLargeArray, $"more than {MaxDisabledInLargeArray} elements are disabled");
            _free =
            [
                .. _free
                    .Cancellable(cancellation)
                    .Select(element =>
                        (Element: element, Nearness: array.Unused.Max(other => array.Normals[element].Unit.Dot(array.Normals[other].Unit)))
                    )
                    .OrderByDescending(entry => entry.Nearness)
                    .Select(entry => entry.Element)
                    .Take(Math.Min(Limits.MaxFitElements, NeighboursPerDisabled * array.Unused.Count)),
            ];
            _fromDisabled = Gram([.. array.Unused], _ => { }, cancellation);
        }

        var others = _fromDisabled is null ? [.. Enumerable.Range(0, array.Count)] : _free;
        var gram = Gram(others, fraction => reportFraction(GramShare * fraction), cancellation);
        if (_fromDisabled is null)
        {
            GramRows =
            [
                .. _free
                    .Cancellable(cancellation)
                    .Select((element, row) => new GramRow(element, Array.ConvertAll(gram[row], value => (float)value))),
            ];
        }

        var lower = new double[_free.Length][];
        for (var row = 0; row < lower.Length; row++)
        {
            var overlaps = gram[row];
            lower[row] = _fromDisabled is null ? Array.ConvertAll(_free[..(row + 1)], element => overlaps[element]) : overlaps[..(row + 1)];
            lower[row][row] *= 1 + regularisation;
        }

        _factor = new RealCholesky(lower, fraction => reportFraction(double.Lerp(GramShare, 1, fraction)), cancellation);
    }

    public override IReadOnlyList<GramRow> GramRows { get; } = [];

    public override long SizeBytes =>
        _factor.SizeBytes
        + ((long)_free.Length * (_fromDisabled is null ? sizeof(float) * _array.Count : sizeof(double) * _array.Unused.Count));

    public override Complex[] Weights(WantedPattern wanted, Polarization polarization, CancellationToken cancellation)
    {
        var weights = new Complex[_array.Count];
        Complex[] projections;
        if (_fromDisabled is null)
        {
            projections = Array.ConvertAll(
                wanted.Towards(_free.Select(element => _array.Normals[element]), _matchedGains, cancellation),
                value => _array.Count * value
            );
        }
        else
        {
            weights = wanted.Sample(
                _array,
                Enumerable.Range(0, _array.Count),
                new ModeCompensation(_array, Compensation.Exact, _frequencyHz, wanted.MaxDegree).Gains,
                cancellation
            );
            var (lostReal, lostImaginary) = Parts([.. _array.Unused.Select(element => weights[element])]);
            projections = Array.ConvertAll(_fromDisabled, row => new Complex(
                TensorPrimitives.Dot<double>(row, lostReal),
                TensorPrimitives.Dot<double>(row, lostImaginary)
            ));
            foreach (var element in _array.Unused)
            {
                weights[element] = 0;
            }
        }

        var (real, imaginary) = Parts(projections);
        _factor.Solve(real);
        _factor.Solve(imaginary);
        foreach (var (row, element) in _free.Index())
        {
            weights[element] += new Complex(real[row], imaginary[row]);
        }

        return weights;
    }

    private static (double[] Real, double[] Imaginary) Parts(Complex[] values) =>
        (Array.ConvertAll(values, value => value.Real), Array.ConvertAll(values, value => value.Imaginary));

    /// <summary>A row for each free element and a column for each of the others, by Clenshaw's recurrence.</summary>
    private double[][] Gram(int[] others, Action<double> reportFraction, CancellationToken cancellation)
    {
        var gram = new double[_free.Length][];
        double[] cosines = new double[others.Length],
            next = new double[others.Length],
            afterNext = new double[others.Length],
            scratch = new double[others.Length];
        foreach (var (row, element) in _free.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < others.Length; column++)
            {
                cosines[column] = _array.Normals[element].Unit.Dot(_array.Normals[others[column]].Unit);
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

            gram[row] = [.. next];
            reportFraction((double)row / _free.Length);
        }

        return gram;
    }
}

using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>How far a factorisation has come.</summary>
/// <param name="FrequencyHz">The frequency that it is for.</param>
/// <param name="Fraction">From 0, and 1 once it has ended.</param>
public readonly record struct FitProgress(double FrequencyHz, double Fraction);

/// <summary>What tells one array's fits apart.</summary>
internal readonly record struct FitKey(double FrequencyHz, double BandwidthHz, double Regularisation);

/// <summary>Keeps the factorisations and operators that were used most recently, within bounds on their memory.</summary>
/// <param name="array">The antennas.</param>
/// <param name="leakOf">What an unused element's channel passes at a frequency, where 1 is full drive.</param>
/// <param name="vectorBits">The kernels' width.</param>
/// <param name="report">Is told of progress, on the thread that makes it.</param>
internal sealed class FitCache(AntennaArray array, Func<int, double, Complex> leakOf, int vectorBits, Action<FitProgress> report)
{
    public const long MaxOperatorBytes = 192 << 20;
    public const int MaxOperators = 4096;

    // With fewer, an operator is made too soon for its progress to matter.
    private const int SlowElements = 400;

    // Of the time from nothing to an operator.
    private readonly double _factorisingShare = array.Count > SlowElements ? 0.9 : 1;

    private readonly BoundedCache<FitKey, FieldFit> _fits = new(maxBytes: 96 << 20, fit => fit.SizeBytes);

    // With no basis, it is the operator that fills the holes.
    private readonly BoundedCache<(FitKey Fit, HarmonicBasis? Basis), FitOperator> _operators = new(
        MaxOperatorBytes,
        solved => solved.SizeBytes,
        MaxOperators
    );

    /// <summary>How many operators have been made. One that is still kept is not made again.</summary>
    public long OperatorsMade => _operators.MadeCount;

    /// <summary>The memory of all of those.</summary>
    public long OperatorBytesMade { get; private set; }

    public FieldFit For(FitKey key, CancellationToken cancellation)
    {
        using var progress = new Progress(key.FrequencyHz, report);
        return Factorised(key, firstBasis: null, progress.Report, cancellation);
    }

    /// <summary>From amounts of a basis' patterns to weights. If it is ready, this allocates nothing.</summary>
    public FitOperator OperatorFor(FitKey key, HarmonicBasis basis, CancellationToken cancellation) =>
        _operators.Find((key, basis)) ?? Make(key, basis, cancellation);

    /// <summary>From the weights that the unused elements would have had, to what the others add to make up for them.</summary>
    public FitOperator HoleFillerFor(FitKey key, CancellationToken cancellation) =>
        _operators.Find((key, null)) ?? Make(key, null, cancellation);

    private FieldFit Factorised(FitKey key, HarmonicBasis? firstBasis, Action<double> reportFraction, CancellationToken cancellation) =>
        _fits.Get(key, () => FieldFit.Create(array, key, firstBasis, vectorBits, reportFraction, cancellation), cancellation);

    private FitOperator Make(FitKey key, HarmonicBasis? basis, CancellationToken cancellation)
    {
        return _operators.Get((key, basis), MakeNow, cancellation);

        FitOperator MakeNow()
        {
            using var progress = new Progress(key.FrequencyHz, report);
            var fit = Factorised(key, basis, fraction => progress.Report(_factorisingShare * fraction), cancellation);
            var solved = basis is { } patterns
                ? fit.OperatorFor(patterns, fraction => progress.Report(double.Lerp(_factorisingShare, 1, fraction)), cancellation)
                : fit.HoleFiller(cancellation);
            solved.LeakOffsets = LeakOffsets(fit, key.FrequencyHz, cancellation);
            OperatorBytesMade += solved.SizeBytes;
            return solved;
        }
    }

    private Complex[]? LeakOffsets(FieldFit fit, double frequencyHz, CancellationToken cancellation)
    {
        Complex[] leaks = [.. array.Unused.Select(element => leakOf(element, frequencyHz))];
        if (leaks.All(leak => leak == 0))
        {
            return null;
        }

        var offsets = new Complex[array.Count];
        fit.HoleFiller(cancellation).AddWeights(SplitVector.Of(leaks), scale: -1, new SplitVector(array.Count), offsets);
        return offsets;
    }

    /// <summary>Reports in steps, and if it has reported anything, the end too.</summary>
    private sealed class Progress(double frequencyHz, Action<FitProgress> report) : IDisposable
    {
        private const double Step = 0.05;

        private double? _reported;

        public void Report(double fraction)
        {
            if (fraction < 1 && !(fraction < _reported + Step))
            {
                _reported = fraction;
                report(new FitProgress(frequencyHz, fraction));
            }
        }

        public void Dispose()
        {
            if (_reported is not null)
            {
                report(new FitProgress(frequencyHz, 1));
            }
        }
    }
}

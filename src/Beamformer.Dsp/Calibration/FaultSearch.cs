using System.Numerics;
using Beamformer.Dsp.Calibration.Learning;
using Beamformer.Dsp.Quantization;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Calibration;

/// <param name="Kind">What is wrong.</param>
/// <param name="Element">With which element.</param>
/// <param name="IsPhase">For a stuck bit: which part.</param>
/// <param name="Bit">For a stuck bit: which bit.</param>
internal readonly record struct Fault(FindingKind Kind, int Element, bool IsPhase = true, int Bit = -1);

/// <summary>
/// Looks for faults at one frequency. Each needs about five standard deviations, so that a healthy array raises no alarm.
/// </summary>
internal sealed class FaultSearch(Sighting[] sightings, ChannelFit fit, CancellationToken cancellation)
{
    private const double Sigmas = 5;
    private const double UnexplainedMisfit = 10;
    private const int BitBlocks = 2 * CalibrationPlan.TestedBits;

    private readonly double _typicalGain = fit.TypicalGain;
    private readonly CalibrationPlan _plan = sightings[0].Plan;
    private readonly (int Position, Complex[][] Columns)[] _withBits =
    [
        .. sightings
            .Index()
            .Where(entry => entry.Item.Plan.Settings.Method == CalibrationMethod.Bits)
            .Cancellable(cancellation)
            .Select(entry =>
                (
                    entry.Index,
                    Enumerable.Range(0, BitBlocks).Select(block => entry.Item.Columns(FirstPatternOf(entry.Item.Plan, block))).ToArray()
                )
            ),
    ];

    private bool _ruledOutStuckBits;

    public List<Fault> Faults { get; } = [];

    public HashSet<string> Warnings { get; } = [];

    public FaultSearch Run()
    {
        var silent = fit.Silent;
        int[] stuck = [.. CheckQuarterTurns(silent), .. silent.Where(AnswersItsQuarterTurnBit)];
        if (silent.Except(stuck).Any() && !_ruledOutStuckBits && _withBits.Length == 0)
        {
            Warnings.Add(
                "These readings cannot tell a dead element from one with a stuck bit, or with the wrong sign by itself. The bits method can."
            );
        }

        Faults.AddRange(
            silent.Select(element =>
                stuck.Contains(element)
                    ? new Fault(FindingKind.StuckBit, element, true, TopBit(element))
                    : new Fault(FindingKind.Dead, element)
            )
        );
        CheckBits([.. Enumerable.Range(0, fit.Gains.Length).Except(silent)]);
        return this;
    }

    /// <summary>The drive that these codes give if the phase really moves the other way.</summary>
    private static Complex Mirrored(Channel channel, ChannelCodes codes, double frequencyHz) =>
        Complex.Conjugate(channel.Phase.Response(codes.PhaseCode, frequencyHz) / channel.Phase.Response(0, frequencyHz))
        * channel.Response(codes with { PhaseCode = 0 }, frequencyHz);

    private int TopBit(int element) => BitOperations.Log2((uint)_plan.Channels[element].Phase.Count - 1);

    private static int FirstPatternOf(CalibrationPlan plan, int block) =>
        plan.HadamardOrder + CalibrationPlan.QuarterPatterns + (block * plan.HadamardOrder);

    /// <summary>The bits method gives each element's 90° bit a column of its own, which other elements' faults cannot disturb.</summary>
    private bool AnswersItsQuarterTurnBit(int element)
    {
        var (ratio, sigma) = BitResponse(1, element, position => _typicalGain * fit.Units[position][element]);
        return ratio.Magnitude > Math.Max(ChannelFit.DeadGain, Sigmas * sigma);
    }

    /// <summary>
    /// What toggling an element's bit did, over what it would do with this share at each position. Unmeasured, its σ is infinite.
    /// </summary>
    private (Complex Ratio, double Sigma) BitResponse(int block, int element, Func<int, Complex> shareAt)
    {
        var (sum, information) = (Complex.Zero, 0.0);
        foreach (var (position, columns) in _withBits)
        {
            var sighting = sightings[position];
            var expected = shareAt(position) * sighting.Swing(FirstPatternOf(sighting.Plan, block), element);
            var variance = Math.Max(sighting.NoiseVariance / _plan.HadamardOrder, sighting.Variance);
            (sum, information) = (
                sum + (Complex.Conjugate(expected) * columns[block][element + 1] / variance),
                information + (expected.Power() / variance)
            );
        }

        return (information > 0 ? sum / information : 0, Math.Sqrt(0.5 / information));
    }

    /// <summary>
    /// Explains what the quarter-turn readings leave over, by least squares: for each bank, how far its sign is wrong, and for each silent
    /// element, the gain that it has if only its 180° bit is stuck. Returns those that have one.
    /// </summary>
    private int[] CheckQuarterTurns(int[] silent)
    {
        var rows = sightings
            .Index()
            .Where(entry => entry.Item.Plan.Settings.Method != CalibrationMethod.PowerOnly)
            .SelectMany(entry =>
                Enumerable
                    .Range(entry.Item.Plan.HadamardOrder, CalibrationPlan.QuarterPatterns)
                    .Select(pattern => (Position: entry.Index, Sighting: entry.Item, Pattern: pattern))
            )
            .ToArray();
        var banks = Enumerable
            .Range(0, fit.Gains.Length)
            .Except(silent)
            .GroupBy(element => _plan.Channels[element].Phase)
            .Select(bank => bank.ToArray())
            .ToArray();
        var suspects = banks.Length + silent.Length <= rows.Length / 2 ? silent : [];
        if (rows.Length == 0 || banks.Length > rows.Length / 2)
        {
            Warnings.UnionWith(
                rows.Length == 0
                    ? []
                    : ["There are too many banks to check their phase signs from these readings. The bits method checks every element's."]
            );
            return [];
        }

        var design = Matrix<Complex>.Build.Dense(rows.Length, banks.Length + suspects.Length);
        var left = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(rows.Length);
        foreach (var (row, (position, sighting, pattern)) in rows.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            Complex Drive(int element, Func<Channel, ChannelCodes, double, Complex> response) =>
                response(_plan.Channels[element], sighting.CodesOf(pattern, element), sighting.FrequencyHz);
            Complex Sum(IEnumerable<int> elements, Func<int, Complex> drive) =>
                elements.Aggregate(Complex.Zero, (sum, element) => sum + (sighting.Shares[element] * drive(element)));

            // A prediction from the shares carries their noise too, which about doubles a reading's own.
            var perSigma = 1 / Math.Sqrt(2 * Math.Max(sighting.NoiseVariance, sighting.Variance));
            left[row] =
                perSigma
                * (
                    sighting[pattern]
                    - sighting.Mean
                    - Sum(banks.SelectMany(bank => bank), element =>
                        sighting.DriveOf(pattern, element) - sighting.DriveOf(0, element) + sighting.Swing(0, element)
                    )
                );
            design.SetRow(
                row,
                [
                    .. banks.Select(bank => perSigma * Sum(bank, element => Drive(element, Mirrored) - sighting.DriveOf(pattern, element))),
                    .. suspects.Select(element =>
                        perSigma
                        * _typicalGain
                        * fit.Units[position][element]
                        * Drive(element, (channel, codes, hz) =>
                            channel.Response(codes with { PhaseCode = codes.PhaseCode & ~(1 << TopBit(element)) }, hz)
                            - channel.Response(codes with { PhaseCode = 0 }, hz)
                        )
                    ),
                ]
            );
        }

        var covariance = (
            design.ConjugateTransposeThisAndMultiply(design) + Matrix<Complex>.Build.DenseIdentity(design.ColumnCount)
        ).Inverse();
        var solved = covariance * design.ConjugateTransposeThisAndMultiply(left);
        var misfit = Math.Pow((left - (design * solved)).L2Norm(), 2) / (rows.Length - design.ColumnCount);
        double SigmaOf(int column) => Math.Sqrt(Math.Max(1, misfit) * covariance[column, column].Real / 2);
        bool IsSure(int column) => solved[column].Magnitude > Math.Max(0.5, Sigmas * SigmaOf(column));

        Faults.AddRange(
            banks.Where((_, column) => IsSure(column)).SelectMany(bank => bank).Select(element => new Fault(FindingKind.WrongSign, element))
        );
        _ruledOutStuckBits =
            suspects.Length == silent.Length && suspects.Index().All(suspect => Sigmas * SigmaOf(banks.Length + suspect.Index) < 0.7);
        if (
            misfit > UnexplainedMisfit
            && _withBits.Length == 0
            && Math.Sqrt(misfit)
                > 0.15 * Math.Sqrt(design.SubMatrix(0, rows.Length, 0, banks.Length).Enumerate().Sum(value => value.Power()) / rows.Length)
        )
        {
            Warnings.Add(
                "Quarter turns do not give what the half turns predict: some elements may have a stuck bit or the wrong sign. The bits method finds which."
            );
        }

        return [.. suspects.Where((_, index) => IsSure(banks.Length + index))];
    }

    /// <summary>Compares what toggling each bit did with what it should have done, given the element's own share.</summary>
    private void CheckBits(int[] elements)
    {
        var untested = 0;
        for (var block = 0; block < BitBlocks; block++)
        {
            foreach (
                var element in elements.Where(element =>
                    _plan.BitOf(block, element).Bit >= 0 && _withBits.Any(entry => sightings[entry.Position].Plan.IsDriven(element))
                )
            )
            {
                cancellation.ThrowIfCancellationRequested();

                // The ratio is 1 for a bit that works, 0 for one that is stuck, and ±j for a 90° bit that turns the wrong way.
                var (ratio, sigma) = BitResponse(block, element, position => sightings[position].Shares[element]);
                var (isPhase, bit) = _plan.BitOf(block, element);
                var isTestable = Sigmas * sigma < 0.5;
                untested += isTestable ? 0 : 1;
                if (isTestable && (ratio.Magnitude < 0.5 || (block == 1 && Math.Abs(ratio.Imaginary) > Math.Abs(ratio.Real))))
                {
                    Faults.Add(
                        ratio.Magnitude < 0.5
                            ? new Fault(FindingKind.StuckBit, element, isPhase, bit)
                            : new Fault(FindingKind.WrongSign, element)
                    );
                }
            }
        }

        if (untested > 0)
        {
            Warnings.Add(
                "Some of the lighter bits were too faint to test. More probe positions, or a narrower IF bandwidth, would reach them."
            );
        }
    }
}

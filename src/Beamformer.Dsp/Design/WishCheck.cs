using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>Holds one candidate against a wish, by the directivity of the default beam's codes. It stops at the first miss.</summary>
internal sealed class WishCheck(DesignWish wish, Candidate candidate, CancellationToken cancellation)
{
    private const double StepBetaA = 0.5;
    private const int MaxFrequencies = 49;
    private const int SpreadAims = 60;
    private const int RimAims = 6;
    private const int AimsPerFrequency = 3;
    private const int CloselyCheckedFrequencies = 3;
    private const int EdgeBisections = 8;

    // A frequency with more to spare than this cannot fall short between samples.
    private const double AmpleDb = 1;

    // A geodesic sphere repeats, mirrored, after this much azimuth.
    private const double SymmetryDeg = 36;
    private const double GoldenAngleDeg = 137.50776405;

    private readonly BeamSolver _solver = new(candidate.ToArray(wish.Band));
    private readonly Dictionary<double, double> _worstDbiByHz = [];

    private double RimThetaDeg => 90 - wish.MinElevationDeg;

    private bool HasMissed => _worstDbiByHz.Values.Any(worstDbi => worstDbi < wish.DirectivityDbi);

    /// <summary>The zenith and the rim of the sky, where a sphere's vertex or a dome's edge tells most.</summary>
    private Direction[] TellingAims => [Rim(0), Rim(RimAims - 1), Direction.FromAngles(0, 0)];

    /// <summary>A quick look at the band's edges, where most candidates fail.</summary>
    public bool IsPromising() => Holds(wish.Band.MinHz, TellingAims) && Holds(wish.Band.MaxHz, TellingAims);

    /// <summary>The least directivity over the sky and the band, or null if that is under the wish.</summary>
    public double? WorstDbi()
    {
        var count = 1 + (int)Math.Ceiling(_solver.Array.BetaA(wish.Band.MaxHz - wish.Band.MinHz) / StepBetaA);
        var frequenciesHz = wish.Band.Spread(Math.Min(count, MaxFrequencies));
        Direction[] everyAim = [.. Enumerable.Range(0, RimAims).Select(Rim), .. Enumerable.Range(0, SpreadAims).Select(Spread)];
        var holds =
            IsPromising()
            && HoldsAtEach(frequenciesHz)
            && HoldsAtEach([.. frequenciesHz.Zip(frequenciesHz.Skip(1), OrderEdgesBetween).SelectMany(edgesHz => edgesHz)])
            && WorstFrequenciesHz().All(frequencyHz => Holds(frequencyHz, everyAim));
        return holds ? _worstDbiByHz.Values.Min() : null;
    }

    private double[] WorstFrequenciesHz() =>
        [.. _worstDbiByHz.OrderBy(entry => entry.Value).Take(CloselyCheckedFrequencies).Select(entry => entry.Key)];

    /// <summary>Each frequency gets other aims, so that together they cover the sky.</summary>
    private bool HoldsAtEach(double[] frequenciesHz) =>
        frequenciesHz
            .Index()
            .All(sample =>
            {
                var own = Enumerable
                    .Range(0, AimsPerFrequency)
                    .Select(turn => Spread(sample.Index + (turn * SpreadAims / AimsPerFrequency)));
                return Holds(sample.Item, [.. TellingAims, .. own]);
            });

    /// <summary>The directivity jumps where the default order changes, so both sides of such a step are tried.</summary>
    private double[] OrderEdgesBetween(double lowHz, double highHz)
    {
        var lowOrder = _solver.DefaultOrderAt(lowHz);
        var isAmple = Math.Min(_worstDbiByHz[lowHz], _worstDbiByHz[highHz]) > wish.DirectivityDbi + AmpleDb;
        if (isAmple || lowOrder == _solver.DefaultOrderAt(highHz))
        {
            return [];
        }

        for (var turn = 0; turn < EdgeBisections; turn++)
        {
            cancellation.ThrowIfCancellationRequested();
            var middleHz = (lowHz + highHz) / 2;
            if (_solver.DefaultOrderAt(middleHz) == lowOrder)
            {
                lowHz = middleHz;
            }
            else
            {
                highHz = middleHz;
            }
        }

        return [lowHz, highHz];
    }

    private bool Holds(double frequencyHz, Direction[] aims)
    {
        foreach (var aim in aims.TakeWhile(_ => !HasMissed))
        {
            var command = new BeamCommand
            {
                FrequencyHz = frequencyHz,
                Beams = [new Beam { ThetaDeg = aim.ThetaDeg, PhiDeg = aim.PhiDeg }],
            };
            var solution = _solver.SolveCancellably(command, cancellation);

            // A shallow dome's beam may be strong enough at its aim, and yet peak elsewhere or waste most of its drive.
            var isAstray = AimWarnings
                .For(_solver, command with { Beams = solution.Beams }, [.. solution.Codes], isBentByZones: false, cancellation)
                .Any();
            var directivityDbi = isAstray ? double.NegativeInfinity : solution.Field().DirectivityDbi(aim);
            _worstDbiByHz[frequencyHz] = Math.Min(directivityDbi, _worstDbiByHz.GetValueOrDefault(frequencyHz, double.PositiveInfinity));
        }

        return !HasMissed;
    }

    private Direction Rim(int index) => Direction.FromAngles(RimThetaDeg, SymmetryDeg * index / (RimAims - 1));

    /// <summary>A point of a Fibonacci spiral, which spreads evenly over the sky.</summary>
    private Direction Spread(int index)
    {
        var cosTheta = double.Lerp(1, Units.SinCosDeg(RimThetaDeg).Cos, ((index % SpreadAims) + 0.5) / SpreadAims);
        return Direction.FromAngles(double.RadiansToDegrees(Math.Acos(cosTheta)), index * GoldenAngleDeg);
    }
}

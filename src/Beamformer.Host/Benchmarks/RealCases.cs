using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Benchmarks;

/// <summary>The cases of arrays that are no perfect sphere. Step n has a direction that no other step has.</summary>
internal sealed class RealCases(int vectorBits)
{
    private const int HopFrequencies = 16;

    public IEnumerable<(string Name, Func<Action<int>> Prepare)> All =>
        [
            ("states-812", () => Steer(Large.WithMeasuredStates(), Large.Pencil)),
            ("hold-812", () => Steer(Large.Ideal([]), Large.Pencil with { HoldLevel = Large.Band })),
            ("disabled-1-812", () => Disabled(1)),
            ("disabled-81-812", () => Disabled(81)),
            ("real-92", () => Steer(Lab.Real(), Lab.Pencil)),
            ("real-812", () => Steer(Large.Real(), Large.Pencil)),
            ("real-nulls-92", Nulls),
            ("real-survey-92", () => Steer(Lab.Surveyed(), Lab.Pencil)),
            ("real-zone-92", Zone),
            ("real-hop-92", () => Hop(Lab)),
            ("real-hop-812", () => Hop(Large)),
            ("real-first-812", FirstBeam),
        ];

    private BenchArray Lab => field ??= new(ArrayLayout.Geodesic(3, 0.15), frequencyHz: 2e9, order: 6, vectorBits);

    private BenchArray Large =>
        field ??= new(ArrayLayout.Geodesic(9, BenchCases.RadiusM(9)), BenchCases.FrequencyHz, BenchCases.Order, vectorBits);

    /// <summary>Spread evenly over the sky above an elevation.</summary>
    private static Pointing SkyPointing(int step, double lowestDeg)
    {
        var height = double.Lerp(Math.Sin(double.DegreesToRadians(lowestDeg)), 1, BenchCases.Fraction(step * Math.E));
        return new Pointing(IsCompass: true, double.RadiansToDegrees(Math.Asin(height)), BenchCases.TurnDegOf(step));
    }

    private static BeamCommand Solved(BeamSolver solver, BeamCommand command)
    {
        var solution = solver.Solve(command);
        return solution.Command with { Beams = solution.Beams };
    }

    private static Action<int> Steer(BeamSolver solver, BeamCommand command) =>
        Steer(solver, command, [command.FrequencyHz], BenchCases.AimOf);

    private static Action<int> Steer(BeamSolver solver, BeamCommand command, double[] frequenciesHz, Func<int, Aim> aimOf)
    {
        var solved = Solved(solver, command);
        var steerer = solver.CreateSteerer();
        var codes = new ChannelCodes[solver.Array.Count];
        solver.Prepare(solved, frequenciesHz, CancellationToken.None);
        return step => steerer.Steer(solved, frequenciesHz[step % frequenciesHz.Length], aimOf(step), codes);
    }

    private static Action<int> Hop(BenchArray array)
    {
        var frequenciesHz = array.Across(HopFrequencies);
        new Random(1).Shuffle(frequenciesHz);
        return Steer(array.Real(), array.Pencil with { FrequencyHz = frequenciesHz[0] }, frequenciesHz, BenchCases.AimOf);
    }

    private Action<int> Disabled(int count) =>
        Steer(Large.Ideal(Enumerable.Range(1, count).Select(index => index * 331 % Large.Layout.Count)), Large.Pencil);

    /// <summary>Three interferers near the horizon stay put, and the beam moves over the sky above them.</summary>
    private Action<int> Nulls()
    {
        PatternNull[] nulls =
        [
            new() { AzimuthDeg = 20, ElevationDeg = 5 },
            new() { AzimuthDeg = 130, ElevationDeg = 0 },
            new() { AzimuthDeg = 255, ElevationDeg = -10 },
        ];
        return Steer(Lab.Real(), Lab.Pencil with { Nulls = nulls }, [Lab.Pencil.FrequencyHz], step => SkyPointing(step, 45).Aim);
    }

    /// <summary>A scan's step: the beam is made to hold the zone, and then the gate checks its codes.</summary>
    private Action<int> Zone()
    {
        var solver = Lab.Real(
            new KeepOutZone
            {
                Name = "ground",
                BelowElevationDeg = 0,
                MaxDb = -30,
            }
        );
        var command = Solved(solver, Lab.Pencil);
        var steerer = solver.CreateSteerer();
        var codes = new ChannelCodes[solver.Array.Count];
        var aims = new Direction[command.Beams.Count];
        return index =>
        {
            var step = new ScanStep(command, command.FrequencyHz, SkyPointing(index, 30));
            step.Steer(steerer, codes);
            step.Check(solver, codes, aims, CancellationToken.None);
        };
    }

    /// <summary>Only the layout is kept from one step to the next, so the time includes making the patterns and tables.</summary>
    private Action<int> FirstBeam()
    {
        var array = Large;
        return step => array.Real().Solve(array.Pencil with { Beams = [BenchCases.AimOf(step).Turn(array.Pencil.Beams[0])] });
    }
}

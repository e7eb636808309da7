using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;

namespace Beamformer.Host.Benchmarks;

/// <summary>The service's own code, set up so that step n has a direction or a frequency that no other step has.</summary>
internal sealed class BenchCases(int vectorBits)
{
    public const double FrequencyHz = 6e9;
    public const int Order = 20;

    private const double GoldenRatio = 0.6180339887498949;

    public IEnumerable<(string Name, Func<Action<int>> Prepare)> All =>
        [
            ("steer-92", () => Steer(3)),
            ("steer-812", () => Steer(9)),
            ("steer-3612", () => Steer(19)),
            ("steer-16002", () => Steer(40)),
            ("hop-812", Hop),
            ("rotate-812", Rotate),
            ("pattern-812", Pattern),
            ("frame-812", Frame),
            ("view-812", View),
            ("nulls-92", Nulls),
            ("refit-812", Refit),
            .. new RealCases(vectorBits).All,
        ];

    private static BeamCommand Pencil { get; } = new() { FrequencyHz = FrequencyHz, Beams = [new Beam { Order = Order }] };

    public static Aim AimOf(int step) => Aim.FromAngles(180 * Fraction(step * Math.E), TurnDegOf(step));

    public static double TurnDegOf(int step) => 360 * Fraction(step * GoldenRatio);

    public static double Fraction(double value) => value - Math.Floor(value);

    /// <summary>βa is 25 with 812 elements, and grows as √N, which keeps the spacing.</summary>
    public static double RadiusM(int subdivisions)
    {
        var betaA = 25 * Math.Sqrt(((10.0 * subdivisions * subdivisions) + 2) / 812);
        return betaA * Units.SpeedOfLightMPerS / (Math.Tau * FrequencyHz);
    }

    private BeamSolver Solver(int subdivisions)
    {
        var array = new AntennaArray(subdivisions, RadiusM(subdivisions));
        return new BeamSolver(array, new Wiring(array).Channels) { VectorBits = vectorBits };
    }

    private Action<int> Steering(int subdivisions, BeamCommand command, Func<int, double> frequencyHz)
    {
        var solver = Solver(subdivisions);
        var (steerer, codes) = (solver.CreateSteerer(), new ChannelCodes[solver.Array.Count]);
        return step => steerer.Steer(command, frequencyHz(step), AimOf(step), codes);
    }

    private Action<int> Steer(int subdivisions) => Steering(subdivisions, Pencil, _ => FrequencyHz);

    private Action<int> Hop() => Steering(9, Pencil, step => FrequencyHz * (0.95 + (0.1 * Fraction(step * Math.PI))));

    private Action<int> Rotate()
    {
        var random = new Random(1);
        ModeCoefficient[] coefficients =
        [
            .. Enumerable
                .Range(0, Order + 1)
                .SelectMany(l =>
                    Enumerable
                        .Range(-l, (2 * l) + 1)
                        .Select(m => new ModeCoefficient(l, m, random.NextDouble() - 0.5, random.NextDouble() - 0.5))
                ),
        ];
        return Steering(
            9,
            Pencil with
            {
                Beams =
                [
                    new Beam
                    {
                        Kind = BeamKind.Coefficients,
                        Coefficients = coefficients,
                        RollDeg = 17,
                    },
                ],
            },
            _ => FrequencyHz
        );
    }

    private Action<int> Pattern()
    {
        var (array, random) = (Solver(9).Array, new Random(1));
        var weights = Enumerable
            .Range(0, array.Count)
            .Select(_ => Complex.FromPolarCoordinates(random.NextDouble(), Math.Tau * random.NextDouble()))
            .ToArray();
        return step =>
        {
            weights[step % weights.Length] *= Complex.ImaginaryOne;
            new FarField(array, FrequencyHz, weights) { VectorBits = vectorBits }.Sample(180);
        };
    }

    /// <summary>All that a console is sent of one beam: two patterns with their figures and cuts.</summary>
    private Action<int> View()
    {
        var solver = Solver(9);
        return step => Views.PatternView.Of(step, solver.Solve(Pencil with { Beams = [AimOf(step).Turn(Pencil.Beams[0])] }));
    }

    /// <summary>Three nulls beside a maxGain beam, with 6-bit phase: the whole of solving, the search over the codes included.</summary>
    private Action<int> Nulls()
    {
        var channel = new Channel(StateTable.PhaseSteps(64, -360.0 / 64), StateTable.LossSteps(128, 0.25));
        var solver = new BeamSolver(new AntennaArray(3, 0.15), Enumerable.Repeat(channel, 92)) { VectorBits = vectorBits };
        return step =>
        {
            var aim = AimOf(step).ToDirection(solver.Array.Mounting);
            var nulls = Enumerable
                .Range(1, 3)
                .Select(index =>
                    aim.Moved(40 + (140 * Fraction(index * step * Math.PI)), 360 * Fraction(index * (step + 1) * GoldenRatio))
                );
            solver.Solve(
                new BeamCommand
                {
                    FrequencyHz = 2e9,
                    Beams =
                    [
                        new Beam
                        {
                            Kind = BeamKind.MaxGain,
                            ThetaDeg = aim.ThetaDeg,
                            PhiDeg = aim.PhiDeg,
                        },
                    ],
                    Nulls = [.. nulls.Select(at => new PatternNull { ThetaDeg = at.ThetaDeg, PhiDeg = at.PhiDeg })],
                }
            );
        };
    }

    /// <summary>Another tenth of the elements is disabled, and a Chebyshev beam is solved again, factorisation included.</summary>
    private Action<int> Refit()
    {
        var whole = Solver(9);
        return step =>
            new BeamSolver(
                whole.Array.WithDisabled(Enumerable.Range(0, 81).Select(index => ((index * 331) + step) % 812)),
                whole.Channels
            ).Solve(Pencil with { Beams = [new Beam { Order = 14, Taper = Taper.Chebyshev }] });
    }

    private Action<int> Frame()
    {
        var solver = Solver(9);
        var (steerer, link, frame) = (solver.CreateSteerer(), new Wiring(solver.Array).Links[0], new Frame());
        ChannelCodes[][] codes = [new ChannelCodes[solver.Array.Count], new ChannelCodes[solver.Array.Count]];
        return step =>
        {
            steerer.Steer(Pencil, FrequencyHz, AimOf(step), codes[step & 1]);
            link.Encode(
                new Wanted
                {
                    Codes = codes[step & 1],
                    Held = codes[~step & 1],
                    Path = SignalPath.Transmit,
                    HeldPath = SignalPath.Transmit,
                },
                frame
            );
        };
    }
}

using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;
using CsCheck;

namespace Beamformer.Dsp.Tests.Steering;

/// <summary>One suite for every width. A width that the processor lacks runs in software.</summary>
public class VectorWidthTests
{
    private static readonly Channel[] Kinds =
    [
        new(StateTable.PhaseSteps(256, -360.0 / 256), StateTable.LossSteps(128, 0.25)),
        new(StateTable.PhaseSteps(64, 360.0 / 64), StateTable.LossSteps(64, 0.5)),
        new(StateTable.PhaseSteps(2, 180), StateTable.Fixed(8, state => Units.DbToAmplitude(state == 7 ? -37 : -3 * state))),
    ];

    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Weights_are_within_1e_4_of_the_reference_and_codes_differ_only_at_ties(int vectorBits) =>
        Gen.Int.ForAll(
            seed =>
            {
                var random = new Random(seed);
                ElementPattern[] elements = [ElementPattern.RaisedCosine, ElementPattern.Isotropic, ElementPattern.CosinePower(1.5)];
                var array = new AntennaArray(random.Next(2, 10), 0.1)
                {
                    Element = elements[random.Next(3)],
                    Mounting = new() { HeadingDeg = 20, RollDeg = 5 },
                };
                var solver = new BeamSolver(array, Enumerable.Range(0, array.Count).Select(_ => Kinds[random.Next(3)]))
                {
                    VectorBits = vectorBits,
                };
                var steerer = solver.CreateSteerer();
                for (var command = 0; command < 4; command++)
                {
                    AssertMatchesReference(
                        solver,
                        steerer,
                        new BeamCommand
                        {
                            FrequencyHz = 1e9 + (30e9 * random.NextDouble()),
                            Compensation = (Compensation)random.Next(3),
                            Beams = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => RandomBeam(random))],
                        }
                    );
                }
            },
            cases: 60
        );

    [Theory]
    [MemberData(nameof(Widths))]
    public void So_are_the_highest_degrees_next_to_an_element_and_beams_that_nearly_cancel(int vectorBits)
    {
        var solver = new BeamSolver(new AntennaArray(9, 0.1)) { VectorBits = vectorBits };
        foreach (var degree in new[] { 31, 32, 33, 200 })
        {
            var pencil = new Beam
            {
                Order = degree,
                ThetaDeg = 63.5,
                PhiDeg = 72,
            };
            var mode = pencil with { Kind = BeamKind.PhaseMode, Order = null, L = degree };
            foreach (
                var beams in new Beam[][]
                {
                    [pencil],
                    [mode],
                    [mode with { M = -degree }],
                    [pencil, pencil with { PhaseDeg = 180, PhiDeg = 72.001 }],
                }
            )
            {
                AssertMatchesReference(
                    solver,
                    solver.CreateSteerer(),
                    new BeamCommand
                    {
                        FrequencyHz = 9e9,
                        Compensation = Compensation.None,
                        Beams = beams,
                    }
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_grid_equals_the_direct_sum(int vectorBits)
    {
        var (array, random) = (new AntennaArray(9, 0.2), new Random(1));
        var field = new FarField(array, 6e9, array.Normals.Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)))
        {
            VectorBits = vectorBits,
        };
        var grid = field.Sample(17);
        for (var cell = 0; cell < grid.Rows * grid.Columns; cell++)
        {
            var (row, column) = Math.DivRem(cell, grid.Columns);
            Assert.InRange((grid[row, column] - field.At(grid.DirectionAt(row, column))).Magnitude, 0, 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Steady_steering_hopping_and_changing_beams_allocate_nothing(int vectorBits)
    {
        var random = new Random(2);
        var solver = new BeamSolver(new AntennaArray(3, 0.15) { Band = new FrequencyBand(1e9, 3e9) }) { VectorBits = vectorBits };
        var commands = Enumerable
            .Range(0, 30)
            .Select(index => new BeamCommand
            {
                FrequencyHz = 2e9,
                Beams = [RandomBeam(random)],
                HoldLevel = index % 5 == 0 ? new FrequencyBand(1.9e9, 2.1e9) : null,
            })
            .ToArray();
        var (steerer, codes) = (solver.CreateSteerer(), new ChannelCodes[92]);
        var pass = 0;
        void SteerAll()
        {
            pass++;
            foreach (var command in commands)
            {
                steerer.Steer(command, codes);
                steerer.Steer(command, 2e9 + pass, Aim.FromAzimuthElevation(pass, 30), codes);
            }
        }

        Assert.Equal(0, Allocations.Steady(SteerAll));
    }

    [Fact]
    public void A_moved_command_gets_the_codes_of_the_command_written_out()
    {
        var solver = new BeamSolver(new AntennaArray(3, 0.15));
        var beam = new Beam
        {
            Kind = BeamKind.PhaseMode,
            L = 3,
            M = 2,
            RollDeg = 10,
        };
        var command = new BeamCommand
        {
            FrequencyHz = 2e9,
            Beams = [beam],
            HoldLevel = new FrequencyBand(1.7e9, 2.2e9),
        };
        var (steerer, codes) = (solver.CreateSteerer(), new ChannelCodes[92]);
        foreach (var (frequencyHz, azimuthDeg) in new[] { (2e9, 10), (1.8e9, 10), (1.8e9, 200) })
        {
            steerer.Steer(command, frequencyHz, Aim.FromAzimuthElevation(azimuthDeg, 20), codes);
            Assert.Equal(
                solver
                    .Solve(command with { FrequencyHz = frequencyHz, Beams = [beam with { AzimuthDeg = azimuthDeg, ElevationDeg = 20 }] })
                    .Codes,
                codes
            );
        }
    }

    private static Beam RandomBeam(Random random)
    {
        var degree = random.Next(8) == 0 ? random.Next(33, 60) : random.Next(0, 33);
        var beam = new Beam
        {
            GainDb = -10 * random.NextDouble(),
            PhaseDeg = 360 * random.NextDouble(),
            RollDeg = 360 * random.NextDouble(),
        };
        beam =
            random.Next(2) == 0
                ? beam with
                {
                    ThetaDeg = 180 * random.NextDouble(),
                    PhiDeg = 360 * random.NextDouble(),
                }
                : beam with
                {
                    ElevationDeg = 90 - (180 * random.NextDouble()),
                    AzimuthDeg = 360 * random.NextDouble(),
                };
        return random.Next(5) switch
        {
            0 => beam with { Kind = BeamKind.MaxGain },
            1 => beam with { Kind = BeamKind.PhaseMode, L = degree, M = random.Next(-degree, degree + 1) },
            2 => beam with
            {
                Kind = BeamKind.Coefficients,
                Coefficients =
                [
                    .. Enumerable
                        .Range(0, degree + 1)
                        .SelectMany(l =>
                            Enumerable
                                .Range(-l, (2 * l) + 1)
                                .Where(m => m == 0 || random.Next(3) > 0)
                                .Select(m => new ModeCoefficient(l, m, random.NextDouble() - 0.5, random.NextDouble() - 0.5))
                        ),
                ],
            },
            _ => beam with { Order = degree, Taper = (Taper)random.Next(2) },
        };
    }

    private static void AssertMatchesReference(BeamSolver solver, Steerer steerer, BeamCommand command)
    {
        var reference = solver.Solve(command);
        var codes = new ChannelCodes[solver.Array.Count];
        steerer.Steer(command, codes);
        Assert.Equal(reference.Codes, codes);
        var quantizer = new Quantizer(solver.Channels, command.FrequencyHz);
        for (var element = 0; element < codes.Length; element++)
        {
            var drive = reference.Weights[element] / reference.FullDriveWeight;
            Assert.InRange(((steerer.WeightOf(element) / reference.FullDriveWeight) - drive).Magnitude, 0, 1e-4);

            // A tie is a weight so near a boundary that a nudge of the allowed size carries the reference over it too.
            var nudged = Enumerable
                .Range(0, 16)
                .Select(turn => drive + Complex.FromPolarCoordinates(1e-4, turn * Math.Tau / 16))
                .Prepend(drive);
            Assert.True(
                drive.Magnitude < 2e-3 || nudged.Any(weight => quantizer.Nearest(element, weight).PhaseCode == codes[element].PhaseCode)
            );
            Assert.Contains(nudged, weight => quantizer.Nearest(element, weight).AttenuationCode == codes[element].AttenuationCode);
        }
    }
}

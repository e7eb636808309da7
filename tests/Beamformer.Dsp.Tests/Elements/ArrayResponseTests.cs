using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Vectors;
using static Beamformer.Dsp.Tests.Elements.ResponseCases;

namespace Beamformer.Dsp.Tests.Elements;

public class ArrayResponseTests
{
    private const double BetweenHz = 1.96e9;

    public static TheoryData<string> Kinds { get; } =
    [
        "model",
        "model coupled",
        "model learnt",
        "patch",
        "narrowPatch coupled learnt",
        "shared",
        "shared coupled learnt",
        "frontOnly",
        "embedded learnt",
        "aboutElements",
    ];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_response_is_the_plain_one_at_every_width_and_in_every_polarisation(string kind)
    {
        var array = ArrayOf(kind);
        var buffer = new ResponseBuffer(array);
        var tolerance = array.Imported is null ? 1e-12 : 1e-6;
        Direction[] directions =
        [
            Direction.FromAngles(0, 0),
            Direction.FromAngles(180, 0),
            Direction.FromAngles(90, 320),
            array.Normals[9],
            Direction.Along(-1 * array.Normals[9].Unit),
            Direction.FromAngles(47, 203),
            Direction.FromAngles(128, 11),
        ];
        foreach (var polarization in Enum.GetValues<Polarization>())
        {
            var frequencyHz = polarization == Polarization.Phi ? LowHz : BetweenHz;
            var plain = new PlainResponse(array, frequencyHz);
            foreach (var direction in directions)
            {
                var (co, cross) = ArrayResponse.Basis(polarization, direction);
                Complex[] expected = [.. plain.At(direction, co), .. array.IsPolarised ? plain.At(direction, cross) : []];
                foreach (var bits in new[] { 128, 256, 512 })
                {
                    new ArrayResponse(array, frequencyHz, polarization, bits).Fill(direction, buffer);
                    Assert.Equal(expected, [.. buffer.Co, .. buffer.Cross], (one, other) => (one - other).Magnitude <= tolerance);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Excitations_of_uncoupled_elements_radiate_what_the_feeds_do(string kind)
    {
        var array = ArrayOf(kind);
        var response = array.ResponseAt(BetweenHz, Polarization.Rhcp);
        var direction = Direction.FromAngles(61, 77);
        Complex[] drives = [.. Enumerable.Range(0, array.Count).Select(feed => Complex.FromPolarCoordinates(1, feed * feed))];
        var uncoupled = response.Uncoupled(direction).Co;
        AssertNear(response.At(direction).Co.Apply(drives), uncoupled.Apply(response.Excitations(drives)), 1e-12);
        Assert.Equal(response.At(direction).Co, response.Coupled(uncoupled));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_response_phase_steering_and_the_carrier_meter_allocate_nothing(string kind)
    {
        var array = ArrayOf(kind);
        var solver = new BeamSolver(array, [.. Enumerable.Repeat(IdealChannel(64), array.Count)]);
        var solution = solver.Solve(Command(BetweenHz, MaxGain(40, 10) with { Kind = BeamKind.PhaseOnly }));
        var meter = new CarrierMeter(solver, solution.Command);
        var buffer = new ResponseBuffer(array);
        var phasors = new Complex[array.Count];
        ChannelCodes[] codes = [.. solution.Codes];

        long BytesOfStep(int step)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            array.ResponseAt(BetweenHz, Polarization.X).Fill(Direction.FromAngles(step, 10), buffer);
            ReadOnlySpan<Aim> aims = [Aim.FromAngles(40 + step, 10)];
            PhaseSteering.Fill(solver, solution.Command, BetweenHz, aims, phasors);
            meter.Read(codes, aims);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 12).Select(BytesOfStep).ToArray()[2..].Sum());
    }

    [Fact]
    public void A_response_is_kept_for_its_own_array_and_polarisation_only()
    {
        var array = ArrayOf("shared");
        var kept = array.ResponseAt(LowHz, Polarization.Rhcp);
        var learnt = array.WithLearnt(Learnt(array, new Random(1)), []);
        Assert.NotSame(kept, learnt.ResponseAt(LowHz, Polarization.Rhcp));
        Assert.NotSame(kept, array.ResponseAt(LowHz, Polarization.Lhcp));
        Assert.Same(kept, array.ResponseAt(LowHz, Polarization.Rhcp));
    }

    [Theory]
    [InlineData("shared")]
    [InlineData("shared coupled learnt")]
    public void Weights_that_null_the_response_null_the_plain_one_by_over_130_dB(string kind)
    {
        var array = ArrayOf(kind);
        var response = array.ResponseAt(BetweenHz, Polarization.Rhcp);
        var towards = Direction.FromAngles(83, 150);
        var weights = Array.ConvertAll(response.At(Direction.FromAngles(40, 10)).Co, Complex.Conjugate);
        var peak = ComplexVectors.Power(weights);
        var row = response.At(towards).Co;
        ComplexVectors.AddScaled(weights, -row.Apply(weights) / ComplexVectors.Power(row), Array.ConvertAll(row, Complex.Conjugate));
        var plain = new PlainResponse(array, BetweenHz).At(towards, ArrayResponse.Basis(Polarization.Rhcp, towards).Co);
        Assert.True(Db(plain.Apply(weights).Magnitude / peak) < -130);
    }

    [Fact]
    public void A_buffer_of_another_array_is_refused() =>
        Assert.Throws<ArgumentException>(() =>
            ArrayOf("patch").ResponseAt(LowHz, default).Fill(Direction.FromAngles(1, 2), new ResponseBuffer(ArrayOf("model")))
        );

    [Fact]
    public void The_vector_arctangent_is_right_all_round()
    {
        for (var step = -719; step <= 720; step++)
        {
            var (sin, cos) = double.SinCosPi(step / 720.0);
            var angles = LaneTrig.Atan2(Lanes128<double>.All(3 * sin), Lanes128<double>.All(3 * cos));
            Assert.Equal(step * Math.PI / 720, angles.Sum() / 2, 2e-11);
        }
    }
}

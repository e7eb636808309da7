using Beamformer.Dsp.Harmonics;
using CsCheck;

namespace Beamformer.Dsp.Tests.Synthesis;

public class BeamKindTests
{
    [Theory]
    [InlineData("raisedCosine")]
    [InlineData("isotropic")]
    [InlineData("cos^1.5")]
    public void A_pencil_radiates_its_wanted_pattern(string element)
    {
        var array = new AntennaArray(12, 0.8) { Element = ElementNamed(element) };
        Gen.Select(AnyDirection, AnyDirection)
            .ForAll(
                sample =>
                {
                    var (aim, u) = sample;
                    var x = aim.Unit.Dot(u.Unit);
                    AssertNear(
                        ((5 * x * x) + (2 * x) - 1) / 6,
                        array.Solve(OneMetreHz, Pencil(2, aim.ThetaDeg, aim.PhiDeg)).IdealField().At(u),
                        0.005
                    );
                },
                15
            );
    }

    [Fact]
    public void A_phase_mode_and_its_coefficient_radiate_the_same_turned_harmonic() =>
        Gen.Select(Gen.Int[-4, 4], AnyThetaDeg, Uniform(-360, 360).Array[2], AnyDirection)
            .ForAll(
                sample =>
                {
                    var (m, thetaDeg, angles, u) = sample;
                    var turned = new Beam
                    {
                        ThetaDeg = thetaDeg,
                        PhiDeg = angles[0],
                        RollDeg = angles[1],
                    };
                    var mode = DenseArray.Solve(OneMetreHz, turned with { Kind = BeamKind.PhaseMode, L = 4, M = m }).IdealField().At(u);
                    var series = DenseArray
                        .Solve(OneMetreHz, turned with { Kind = BeamKind.Coefficients, Coefficients = [new(4, m, 0, 2)] })
                        .IdealField()
                        .At(u);
                    AssertNear(
                        SphericalHarmonics.Y(4, m, Rotation.FromAngles(thetaDeg, angles[0], angles[1]).Inverse.Apply(u)),
                        mode,
                        0.003
                    );
                    AssertNear(new Complex(0, 2) * mode, series, 1e-12);
                },
                30
            );

    [Fact]
    public void MaxGain_is_the_conjugate_response_of_the_live_elements_scaled_to_one() =>
        AnyDirection.ForAll(
            aim =>
            {
                var array = new AntennaArray(3, 0.15) { Disabled = [0, 17] };
                var solution = array.Solve(Command(2e9, MaxGain(aim.ThetaDeg, aim.PhiDeg)) with { Compensation = Compensation.Asymptotic });
                var response = array.Response(aim, 2e9);
                response[0] = response[17] = 0;
                var scale = 92 / response.Sum(value => value.Power());
                Assert.All(response.Zip(solution.Weights), pair => AssertNear(scale * Complex.Conjugate(pair.First), pair.Second, 1e-12));
                AssertNear(1, solution.IdealField().At(aim), 1e-12);
            },
            20
        );

    [Theory]
    [InlineData(Compensation.Exact)]
    [InlineData(Compensation.Asymptotic)]
    [InlineData(Compensation.None)]
    public void Beams_add_with_their_gains_and_phases(Compensation compensation)
    {
        Beam[] beams =
        [
            Pencil(3),
            Pencil(5, 120, 200),
            Mode(2, -1),
            MaxGain(10, 20),
            new()
            {
                Kind = BeamKind.Coefficients,
                Coefficients = [new(1, 0, 1), new(4, 3, 0.5, -1)],
                ThetaDeg = 30,
            },
            new()
            {
                Kind = BeamKind.Coefficients,
                Coefficients = [new(1, 1, 1)],
                RollDeg = 30,
            },
        ];
        Complex[] Weights(params Beam[] some) => [.. LabArray.Solve(Command(2e9, some) with { Compensation = compensation }).Weights];
        var parts = beams.Select(
            (beam, i) => Weights(beam).Select(w => w * Complex.FromPolarCoordinates(Math.Pow(10, -0.1 * i), i * Math.PI / 6))
        );
        var sum = Weights([.. beams.Select((beam, i) => beam with { GainDb = -2 * i, PhaseDeg = 30 * i })]);
        Assert.All(parts.Aggregate((a, b) => a.Zip(b, Complex.Add)).Zip(sum), pair => AssertNear(pair.First, pair.Second, 1e-12));
    }

    [Fact]
    public void Chebyshev_coefficients_sum_to_the_polynomial() =>
        Gen.Select(Gen.Int[1, 200], Uniform(-120, -3), Uniform(0, Math.PI))
            .ForAll(sample =>
            {
                var (order, sidelobeDb, gamma) = sample;
                var ratio = Math.Pow(10, -sidelobeDb / 20);
                var expected =
                    Complex.Cos(2 * order * Complex.Acos(Math.Cosh(Math.Acosh(ratio) / (2 * order)) * Math.Cos(gamma / 2))) / ratio;
                var legendre = new double[order + 1];
                Legendre.Polynomials(Math.Cos(gamma), legendre);
                var coefficients = new double[order + 1];
                new PencilTaper(order, Taper.Chebyshev, sidelobeDb).Fill(coefficients);
                AssertNear(expected, coefficients.Zip(legendre, (c, p) => c * p).Sum(), 1e-9);
            });

    [Theory]
    [InlineData(4, -20.0, -20)]
    [InlineData(6, null, -30)]
    [InlineData(7, -35.0, -35)]
    public void Chebyshev_sidelobes_are_at_the_level_asked_for(int order, double? askedDb, double expectedDb) =>
        Assert.Equal(
            expectedDb,
            DenseArray
                .Solve(OneMetreHz, Pencil(order) with { Taper = Taper.Chebyshev, SidelobeDb = askedDb })
                .IdealField()
                .Figures()
                .SidelobeDb!.Value,
            0.2
        );

    [Fact]
    public void A_disabled_element_gets_no_weight_and_the_most_loss()
    {
        var solution = new AntennaArray(3, 0.15) { Disabled = [17] }.Solve(2e9, Pencil(5));
        Assert.Equal(Complex.Zero, solution.Weights[17]);
        Assert.Equal(127, solution.Codes[17].AttenuationCode);
    }
}

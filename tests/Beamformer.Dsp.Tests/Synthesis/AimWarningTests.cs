using static Beamformer.Dsp.Tests.Synthesis.BuiltArrays;

namespace Beamformer.Dsp.Tests.Synthesis;

public class AimWarningTests
{
    private static readonly BeamSolver DomeSolver = new(Dome());

    [Fact]
    public void A_low_order_near_a_domes_edge_is_told_its_error_and_the_order()
    {
        var beam = DomeSolver.Solve(Command(2.2e9, Pencil(5, 85)));
        Assert.InRange(beam.Field().Figures(beam.Aims).PointingErrorDeg!.Value, 11.5, 13);
        Assert.Matches(@"peak about 1[12](\.\d)?° from its aim\. Use order 13,", Assert.Single(beam.Warnings));
    }

    [Fact]
    public void An_aim_that_the_array_does_not_cover()
    {
        Assert.Contains("outside what the array covers", Assert.Single(DomeSolver.Solve(Command(2.2e9, Pencil(null, 150))).Warnings));
        Assert.Contains("outside what the array covers", Assert.Single(Panel().Solve(OneMetreHz, MaxGain(82, 0)).Warnings));
        Assert.Contains("edge of what the array covers", Assert.Single(Named("ring").Solve(OneMetreHz, Pencil(null, 60)).Warnings));
    }

    [Fact]
    public void The_beam_of_a_sum_is_named() =>
        Assert.StartsWith("Beam 2 ", Assert.Single(DomeSolver.Solve(Command(2.2e9, Pencil(null, 20), Pencil(null, 150, 200))).Warnings));

    [Theory]
    [InlineData(0, Polarization.Theta, "Use phi.")]
    [InlineData(1, Polarization.Lhcp, "Use rhcp.")]
    public void The_wrong_polarisation(double x, Polarization wrong, string cure)
    {
        var array = Imported(x, -Complex.ImaginaryOne);
        Assert.EndsWith(cure, Assert.Single(array.Solve(Command(2e9, Pencil(null)) with { Polarization = wrong }).Warnings));
        Assert.Empty(array.Solve(2e9, Pencil(null)).Warnings);
    }

    [Fact]
    public void Weights_that_mostly_cancel_each_other()
    {
        var beam = Dome("raisedCosine").Solve(1.1e9, Pencil(6, 70) with { Taper = Taper.Chebyshev });
        Assert.Matches("dB less gain towards its aim.*maxGain", Assert.Single(beam.Warnings));
    }

    [Fact]
    public void Ordinary_beams_have_none()
    {
        WantedGain[] flatTop = [new(0, 0), new(40, 0)];
        Beam[][] sums =
        [
            .. Enumerable.Range(0, 7).Select(order => new[] { Pencil(order, 70, 50 * order) }),
            [Pencil(null) with { Taper = Taper.Hann }],
            [Pencil(3) with { Taper = Taper.Chebyshev, SidelobeDb = -50 }],
            [Mode(3, 2)],
            [Pencil(null) with { Kind = BeamKind.Difference }],
            [Pencil(null) with { Kind = BeamKind.Shaped, Gains = flatTop }],
            [MaxGain(100, 10) with { Kind = BeamKind.PhaseOnly, ActiveAngleDeg = 45 }],
            [MaxGain(100, 10) with { Kind = BeamKind.PhaseOnly, ActiveAngleDeg = 180 }],
            [Pencil(null), Pencil(null, 75)],
            [Pencil(null), Pencil(null, 120, 200) with { GainDb = -20 }],
            [Pencil(null), MaxGain(120, 200) with { GainDb = -5 }],
        ];
        AntennaArray[] spheres =
        [
            LabArray.WithDisabled([3, 20, 21, 50]),
            new([.. LabArray.PositionsM]),
            Imported(1, -Complex.ImaginaryOne),
        ];
        foreach (var solver in spheres.Select(sphere => new BeamSolver(sphere)))
        {
            Assert.All(sums, beams => Assert.Empty(solver.Solve(Command(2e9, beams)).Warnings));
        }

        // A linear polarisation from circular elements costs 3 dB, which is its price.
        Assert.Empty(spheres[2].Solve(Command(2e9, Pencil(null)) with { Polarization = Polarization.Phi }).Warnings);
    }
}

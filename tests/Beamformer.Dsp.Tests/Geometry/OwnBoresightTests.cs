using System.Text;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Locating;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Tests.Geometry;

/// <summary>Lengths are in wavelengths.</summary>
public class OwnBoresightTests
{
    private static readonly Direction Up = Direction.FromAngles(0, 0);

    [Fact]
    public void The_field_of_scattered_elements_is_their_plain_sum()
    {
        var random = new Random(1);
        Vector3D Any() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        var elements = Enumerable.Range(0, 30).Select(_ => (At: Direction.Along(Any()).Unit, Faces: Direction.Along(Any()))).ToArray();
        var layout = ArrayLayout.Of([.. elements.Select(one => one.At)], [.. elements.Select(one => one.Faces)]);
        Complex[] weights = [.. elements.Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        Complex Summed(Vector3D towards) =>
            elements
                .Zip(weights, (one, weight) =>
                    weight * Complex.FromPolarCoordinates(1 + one.Faces.Unit.Dot(towards), Math.Tau * one.At.Dot(towards))
                )
                .Aggregate(Complex.Add) / 30;

        // They lie on one sphere, whose mode strengths must not be used for them.
        var field = new FarField(new AntennaArray(layout), OneMetreHz, weights);
        var meanPower = GeodesicSphere.Directions(20).Average(direction => Summed(direction.Unit).Power());
        AnyDirection.ForAll(
            direction =>
            {
                AssertNear(Summed(direction.Unit), field.At(direction), 1e-9);
                Assert.Equal(10 * Math.Log10(Summed(direction.Unit).Power() / meanPower), field.DirectivityDbi(direction), 0.02);
            },
            10
        );
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(30, 0)]
    [InlineData(30, 1.75)]
    public void A_panels_pencil_is_on_its_aim_wherever_the_origin_is(double thetaDeg, double shift)
    {
        var array = Panel(ElementPattern.CosinePower(1), shift);
        var figures = array.Solve(OneMetreHz, Pencil(8, thetaDeg, 40)).Field().Figures();
        TestContext.Current.TestOutputHelper!.WriteLine($"{figures.DirectivityDbi:0.00} dBi at θ = {figures.PeakThetaDeg:0.00}°");
        AssertNear(Direction.FromAngles(thetaDeg, 40), Direction.FromAngles(figures.PeakThetaDeg, figures.PeakPhiDeg), 1);
        Assert.Equal(20 * Math.Log10(9), figures.DirectivityDbi, 0.7);
    }

    [Fact]
    public void A_panels_matched_beam_has_its_apertures_directivity() =>
        Assert.Equal(
            10 * Math.Log10(4 * Math.PI * 16),
            Panel(ElementPattern.CosinePower(1)).Solve(OneMetreHz, MaxGain(0, 0)).Field().DirectivityDbi(Up),
            0.3
        );

    [Theory]
    [InlineData(Compensation.Exact)]
    [InlineData(Compensation.None)]
    public void A_ring_that_faces_up_radiates_a_phase_mode(Compensation compensation)
    {
        Vector3D[] positions = [.. Enumerable.Range(0, 16).Select(n => 0.6 * Direction.FromAngles(90, 22.5 * n).Unit)];
        var ring = new AntennaArray(ArrayLayout.Of(positions, [.. positions.Select(_ => Up)]));
        var field = ring.Solve(Command(OneMetreHz, Mode(2, 2)) with { Compensation = compensation }).Field();
        var first = field.At(Direction.FromAngles(50, 0));
        for (var phiDeg = 0; phiDeg < 360; phiDeg += 25)
        {
            AssertNear(Units.Phasor(0, 2 * phiDeg), field.At(Direction.FromAngles(50, phiDeg)) / first, 0.02);
        }
    }

    [Fact]
    public void A_panel_radiates_a_mode_that_vanishes_in_its_plane()
    {
        var field = Panel(ElementPattern.CosinePower(1)).Solve(OneMetreHz, Mode(1, 0)).Field();
        Assert.Equal(Db(Math.Sqrt(3 / (4 * Math.PI)) * Math.Cos(Math.PI / 6)), Db(field.At(Direction.FromAngles(30, 70)).Magnitude), 1.0);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    public void A_fit_gives_a_spheroid_the_spheres_pencil(double ratio)
    {
        var array = new AntennaArray(ArrayLayout.Geodesic(5, 1).ToSpheroid(ratio));
        var field = array.Solve(OneMetreHz, Pencil(5)).Field();
        Assert.Equal(20 * Math.Log10(6), field.DirectivityDbi(Direction.FromAngles(60, 30)), 0.3);
    }

    [Theory]
    [InlineData("isotropic", LocateMethod.Music)]
    [InlineData("raisedCosine", LocateMethod.LeastSquares)]
    [InlineData("raisedCosine", LocateMethod.BeamScan)]
    [InlineData("cos^1", LocateMethod.Mvdr)]
    public void Sources_are_located_in_front_of_a_panel_that_faces_down(string element, LocateMethod method)
    {
        var positions = Panel(ElementPattern.Isotropic).PositionsM;
        var array = new AntennaArray(ArrayLayout.Of(positions, [.. positions.Select(_ => Direction.FromAngles(180, 0))]))
        {
            Element = ElementNamed(element),
        };
        Direction[] sources = [Direction.FromAngles(150, 40), Direction.FromAngles(125, 250)];
        var random = new Random(2);
        Complex Phasor(double size) => Complex.FromPolarCoordinates(size, Math.Tau * random.NextDouble());
        var samples =
            from frame in Enumerable.Range(0, 100)
            let near = Phasor(1)
            let far = Phasor(0.7)
            from position in positions
            select (near * Units.Phasor(0, 360 * position.Dot(sources[0].Unit)))
                + (far * Units.Phasor(0, 360 * position.Dot(sources[1].Unit)))
                + Phasor(0.05);
        var data = SimulatedRecording.Bytes(samples);
        var meta = Encoding.UTF8.GetBytes(new SimulatedRecording([]) { CentreHz = OneMetreHz }.Meta(channels: 64));
        var recording = SigMfRecording.Open("f.sigmf-meta", name => new MemoryStream(name == "f.sigmf-data" ? data : meta));

        var found = SourceLocator.Locate(array, recording, new() { Method = method }, TestContext.Current.CancellationToken).Sources;
        Assert.Equal(2, found.Count);
        Assert.All(sources, source => Assert.InRange(found.Min(one => one.Direction.AngleToDeg(source)), 0, 0.5));
    }

    [Fact]
    public void Probes_are_suggested_in_front_of_a_panel() =>
        Assert.All(ProbePosition.Suggest(Panel(ElementPattern.Isotropic), OneMetreHz, [], 4), probe =>
            Assert.InRange(probe.ThetaDeg, 0, 88)
        );

    /// <summary>8 × 8 at λ/2, facing +z. A shift of 1.75 puts a corner on the origin.</summary>
    private static AntennaArray Panel(ElementPattern element, double shift = 0)
    {
        Vector3D[] positions =
        [
            .. Enumerable.Range(0, 64).Select(n => new Vector3D((n % 8 / 2.0) - 1.75 + shift, (n / 8 / 2.0) - 1.75 + shift, 0)),
        ];
        return new AntennaArray(ArrayLayout.Of(positions, [.. positions.Select(_ => Up)])) { Element = element };
    }
}

using System.Text;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Geometry;

public class ArrayLayoutTests
{
    [Fact]
    public void A_dome_is_the_top_of_its_sphere_in_the_same_order()
    {
        var sphere = ArrayLayout.Geodesic(5, 0.27);
        Assert.Equal(sphere.PositionsM.Where(position => position.Z >= 0), sphere.ToDome(90).PositionsM);
        Assert.Equal(126, sphere.ToDome(90).Count);

        // This grid has a ring on its equator, which stays.
        var ringed = ArrayLayout.Geodesic(4, 1);
        Assert.Equal(ringed.PositionsM.Where(position => position.Z > -1e-9), ringed.ToDome(90).PositionsM);
        AssertRefused("maxThetaDeg", "θ = 22.5°", () => ArrayLayout.Equiangular(4, 1).ToDome(20));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    public void A_spheroids_elements_face_along_the_gradient_of_its_equation(double ratio)
    {
        var layout = ArrayLayout.Geodesic(3, 0.2).ToSpheroid(ratio);
        var polarM = 0.2 * ratio;
        Assert.Equal(Math.Max(0.2, polarM), layout.RadiusM, 0.002);
        foreach (var ((x, y, z), boresight) in layout.PositionsM.Zip(layout.Boresights))
        {
            Assert.Equal(1, (((x * x) + (y * y)) / 0.04) + (z * z / (polarM * polarM)), 1e-12);
            AssertNear(Direction.Along(new Vector3D(x / 0.04, y / 0.04, z / (polarM * polarM))), boresight, 1e-9);
        }
    }

    [Theory]
    [InlineData(7)]
    [InlineData(10)]
    public void The_equiangular_grids_shares_integrate_every_degree_under_its_rings(int rings)
    {
        var layout = ArrayLayout.Equiangular(rings, 1);
        Assert.Equal(2 * rings * rings, layout.Count);
        AssertNear(Direction.FromAngles(270.0 / rings, 360.0 / rings), layout.Boresights[(2 * rings) + 2], 1e-9);
        for (var power = 0; power < rings; power += 2)
        {
            var mean = layout.PositionsM.Zip(layout.AreaShares!).Average(pair => pair.Second * Math.Pow(pair.First.Z, power));
            Assert.Equal(1.0 / (power + 1), mean, 1e-12);
        }
    }

    [Fact]
    public void An_equiangular_sphere_radiates_a_tilted_mode_with_no_fit()
    {
        var array = new AntennaArray(ArrayLayout.Equiangular(20, 1));
        var solution = array.Solve(Command(OneMetreHz, Mode(3, 2) with { ThetaDeg = 50 }) with { Compensation = Compensation.None });
        var strength = ElementPattern.RaisedCosine.ModeStrengths(Math.Tau, 3)[3];
        var toBeam = Rotation.FromAngles(50, 0).Inverse;
        AnyDirection.ForAll(
            direction =>
            {
                var wanted = strength * SphericalHarmonics.Y(3, 2, toBeam.Apply(direction));
                AssertNear(wanted, solution.Field().At(direction), 0.02 * strength.Magnitude);
            },
            20
        );
    }

    [Fact]
    public void The_kernels_weigh_a_pencil_by_area_but_not_a_matched_beam()
    {
        var solver = new BeamSolver(new AntennaArray(ArrayLayout.Equiangular(8, 0.15)));
        var command = Command(2e9, MaxGain(20, 200), Pencil(2)) with { Compensation = Compensation.Asymptotic };
        var weights = solver.Solve(command).Weights;
        var steerer = solver.CreateSteerer();
        steerer.Steer(command, new ChannelCodes[128]);
        Assert.All(weights.Index(), weight => AssertNear(weight.Item, steerer.WeightOf(weight.Index), 1e-3));
    }

    [Fact]
    public void A_file_gives_boresights_of_any_length_and_rolls_and_may_then_use_the_origin()
    {
        var layout = Read("x [mm];y [mm];z [mm];NX;NY;NZ;Roll (rad)\n0;0;0;6e-17;-1e-16;2;0\n70;0;0;0;-3;0;1,5708\n");
        Assert.Equal([new Vector3D(0, 0, 1), new Vector3D(0, -1, 0)], layout.Boresights.Select(boresight => boresight.Unit));
        Assert.Equal(90, layout.RollsDeg[1], 0.001);
        Assert.Equal(0.07, layout.RadiusM, 1e-12);
    }

    [Theory]
    [InlineData("x,y,z,nx,ny\n0.1,0,0,0,1", "add nz")]
    [InlineData("x,y,z,nx,ny,nz\n0.1,0,0,0,0,1\n0.2,0,0,0,0,0", "line 3: nx, ny and nz are all 0")]
    [InlineData("x,y,z,nx,ny,nz\n0.1,0,0,0,0,1\n0.2,0,0,,,", "line 3")]
    [InlineData("x,y,z,roll\n0.1,0,0,1.57", "rollRad or rollDeg")]
    [InlineData("x,y,z\n0.1,0,0\n0,0,0", "give boresights")]
    [InlineData("x,y,z,nx,ny,nz\n0,0,0,0,0,1", "every position is the array's centre")]
    public void An_unclear_orientation_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InvalidInputException>(() => Read(text)).Message);

    private static ArrayLayout Read(string text) => PositionsFile.ReadLayout(new MemoryStream(Encoding.UTF8.GetBytes(text)), "f.csv", 1);
}

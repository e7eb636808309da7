namespace Beamformer.Dsp.Tests.Patterns;

public class PatchTests
{
    private static readonly (double ThetaDeg, double PhiDeg)[] Aims =
    [
        (0, 0),
        (180, 0),
        (0.5, 200),
        (37, 19),
        (90, 0),
        (101, 143),
        (170, 262),
    ];

    [Theory]
    [InlineData(PatchPolarization.Rhcp, 1)]
    [InlineData(PatchPolarization.Lhcp, -1)]
    public void A_right_hand_field_turns_like_a_screw_that_leaves_the_array(PatchPolarization hand, int sense)
    {
        var array = Rolled(1, 0.05, hand);
        AnyDirection.ForAll(direction =>
        {
            var (theta, phi) = (array.Response(direction, 2e9)[3], array.Response(direction, 2e9, Polarization.Phi)[3]);

            // Re(E·e^{jωt}) now and a quarter period later. θ̂ × φ̂ points outwards.
            var (laterTheta, laterPhi) = (theta * Complex.ImaginaryOne, phi * Complex.ImaginaryOne);
            var outwardTurn = (theta.Real * laterPhi.Real) - (phi.Real * laterTheta.Real);
            Assert.Equal(sense * Math.Pow(1 + array.Normals[3].Unit.Dot(direction.Unit), 2) / 2, outwardTurn, 1e-9);
        });
    }

    [Theory]
    [InlineData(PatchPolarization.X, 0, 0)]
    [InlineData(PatchPolarization.Y, 0, 90)]
    [InlineData(PatchPolarization.X, 30, 30)]
    public void A_linear_patch_is_a_Huygens_source_turned_by_its_roll(PatchPolarization feed, double rollDeg, double planeDeg)
    {
        var layout = ArrayLayout.Of([new Vector3D(0, 0, 0), new Vector3D(1, 0, 0)], rollsDeg: [rollDeg, 0]);
        var array = new AntennaArray(layout) { Element = ElementPattern.Patch(feed) };
        AnyDirection.ForAll(direction =>
        {
            var (sin, cos) = double.SinCosPi((direction.PhiDeg - planeDeg) / 180);
            AssertNear((1 + direction.Unit.Z) * cos, array.Response(direction, 2e9)[0], 1e-7);
            AssertNear((1 + direction.Unit.Z) * -sin, array.Response(direction, 2e9, Polarization.Phi)[0], 1e-7);
        });
    }

    [Fact]
    public void An_imported_pattern_is_rolled_as_the_patch_is()
    {
        var (eTheta, ePhi) = (new Complex[37, 72], new Complex[37, 72]);
        for (var cell = 0; cell < eTheta.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, 72);
            eTheta[row, column] = (1 + double.CosPi(row / 36.0)) * double.CosPi(column / 36.0);
            ePhi[row, column] = -(1 + double.CosPi(row / 36.0)) * double.SinPi(column / 36.0);
        }

        var patches = Rolled(1, 0.05, PatchPolarization.X);
        var imported = new AntennaArray(patches.Layout) { Imported = ImportedPatterns.Shared(new([new(null, 5, 0, eTheta, ePhi)])) };
        var direction = Direction.FromAngles(70, 130);
        Assert.All(patches.Response(direction, 2e9).Zip(imported.Response(direction, 2e9)), pair =>
            AssertNear(pair.First, pair.Second, 1e-4)
        );
    }

    [Theory]
    [InlineData(Compensation.Exact)]
    [InlineData(Compensation.Asymptotic)]
    public void A_right_hand_weight_is_the_scalar_one_turned_by_gamma(Compensation compensation)
    {
        var array = Rolled(3, 0.15);
        var (thetaAxis, phiAxis, _) = Rotation.FromAngles(60, 30).Axes;
        var command = RightHand(Pencil(5)) with { Compensation = compensation };
        var scalars = LabArray.Solve(command).Weights;
        foreach (var (element, weight) in array.Solve(command).Weights.Index())
        {
            var normal = array.Normals[element];
            var (x, y, _) = Rotation.FromAngles(normal.ThetaDeg, normal.PhiDeg, array.Layout.RollsDeg[element]).Axes;
            var gamma = Math.Atan2(y.Dot(thetaAxis) - x.Dot(phiAxis), x.Dot(thetaAxis) + y.Dot(phiAxis));
            AssertNear(scalars[element] * Complex.FromPolarCoordinates(1, gamma), weight, 1e-9);
        }
    }

    [Theory]
    [InlineData("pencil")]
    [InlineData("maxGain")]
    [InlineData("chebyshev")]
    [InlineData("disabled")]
    [InlineData("dome")]
    public void Right_hand_patches_at_random_rolls_give_the_scalar_arrays_directivity(string kind)
    {
        var layout = Rolled(3, 0.15).Layout.ToDome(kind == "dome" ? 120 : 180);
        int[] disabled = kind == "disabled" ? [0, 17, 60] : [];
        var patches = new BeamSolver(
            new AntennaArray(layout) { Element = ElementPattern.Patch(PatchPolarization.Rhcp), Disabled = [.. disabled] }
        );
        var scalars = new BeamSolver(new AntennaArray(layout) { Disabled = [.. disabled] });
        var lossesDb = new List<double>();
        foreach (var (thetaDeg, phiDeg) in Aims.Where(aim => kind != "dome" || aim.ThetaDeg < 120))
        {
            var beam = kind switch
            {
                "maxGain" => MaxGain(thetaDeg, phiDeg),
                "chebyshev" => Pencil(5, thetaDeg, phiDeg) with { Taper = Taper.Chebyshev, SidelobeDb = -25 },
                _ => Pencil(6, thetaDeg, phiDeg),
            };
            var command = RightHand(beam);
            var aim = Direction.FromAngles(thetaDeg, phiDeg);
            lossesDb.Add(scalars.Solve(command).Field().DirectivityDbi(aim) - patches.Solve(command).Field().DirectivityDbi(aim));
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{kind}: loses {lossesDb.Min():0.000} to {lossesDb.Max():0.000} dB");
        Assert.InRange(lossesDb.Max(), -1, 0.1);
    }

    [Fact]
    public void Linear_patches_at_random_rolls_make_a_pure_beam_by_a_fit()
    {
        var field = Rolled(4, 0.15, PatchPolarization.X).Solve(2e9, Pencil(4, 80, 30)).Field();
        var aim = Direction.FromAngles(80, 30);
        Assert.InRange(field.DirectivityDbi(aim), 12.5, 14.5);
        Assert.InRange(Db((field.CrossPolarAt(aim) / field.At(aim)).Magnitude), -200, -15);
    }

    [Fact]
    public void A_null_holds_in_every_polarisation()
    {
        var array = Rolled(3, 0.15).WithDisabled([4]);
        var solution = array.Solve(RightHand(Pencil(5)) with { Nulls = [new PatternNull { ThetaDeg = 100, PhiDeg = 60 }] });
        var field = solution.Field();
        var peak = field.At(Direction.FromAngles(60, 30)).Magnitude;
        var atNull = Direction.FromAngles(100, 60);
        Assert.InRange(Db(double.Hypot(field.At(atNull).Magnitude, field.CrossPolarAt(atNull).Magnitude) / peak), -400, -65);
    }

    [Fact]
    public void The_other_hand_is_refused() =>
        AssertRefused("polarization", "use lhcp", () => Rolled(1, 0.05, PatchPolarization.Lhcp).Solve(RightHand(Pencil(1))));

    private static BeamCommand RightHand(Beam beam) => Command(2e9, beam) with { Polarization = Polarization.Rhcp };

    private static AntennaArray Rolled(int subdivisions, double radiusM, PatchPolarization feed = PatchPolarization.Rhcp)
    {
        var random = new Random(subdivisions);
        var sphere = ArrayLayout.Geodesic(subdivisions, radiusM);
        return new AntennaArray(sphere.WithRolls([.. sphere.RollsDeg.Select(_ => 360 * random.NextDouble())]))
        {
            Element = ElementPattern.Patch(feed),
        };
    }
}

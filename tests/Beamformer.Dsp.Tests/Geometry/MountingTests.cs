using CsCheck;

namespace Beamformer.Dsp.Tests.Geometry;

public class MountingTests
{
    [Theory]
    [InlineData(0, 0, 0, 0, 30, 60, 90)] // Azimuth 45° would hide a mix-up of azimuth and φ.
    [InlineData(0, 0, 0, 90, 30, 60, 0)]
    [InlineData(0, 0, 0, -90, -10, 100, 180)]
    [InlineData(90, 0, 0, 90, 0, 90, 90)]
    [InlineData(0, 20, 0, 0, 20, 90, 90)]
    [InlineData(0, 0, 20, 90, -20, 90, 0)]
    [InlineData(90, 90, 0, 270, 0, 0, 0)]
    [InlineData(0, 90, 90, 90, 0, 0, 0)]
    public void Azimuth_and_elevation_aim_a_beam(
        double headingDeg,
        double pitchDeg,
        double rollDeg,
        double azimuthDeg,
        double elevationDeg,
        double thetaDeg,
        double phiDeg
    )
    {
        var array = new AntennaArray(3, 0.15)
        {
            Mounting = new()
            {
                HeadingDeg = headingDeg,
                PitchDeg = pitchDeg,
                RollDeg = rollDeg,
            },
        };
        var solution = array.Solve(2e9, new Beam { AzimuthDeg = azimuthDeg, ElevationDeg = elevationDeg });
        AssertNear(Direction.FromAngles(thetaDeg, phiDeg), Assert.Single(solution.Aims), 1e-9);
        AssertNear(Direction.FromAngles(thetaDeg, phiDeg), solution.Field().Figures().Peak, 1);
    }

    [Fact]
    public void Thetas_and_phis_ignore_the_mounting() =>
        Assert.Equal(
            LabArray.Solve(2e9, Pencil(4)).Codes.AsEnumerable(),
            new AntennaArray(3, 0.15)
            {
                Mounting = new() { HeadingDeg = 40, PitchDeg = 10 },
            }
                .Solve(2e9, Pencil(4))
                .Codes
        );

    [Fact]
    public void Directions_survive_the_round_trip() =>
        Gen.Select(Uniform(-180, 180).Array[3], AnyDirection)
            .ForAll(sample =>
            {
                var (angles, direction) = sample;
                var mounting = new Mounting
                {
                    HeadingDeg = angles[0],
                    PitchDeg = angles[1],
                    RollDeg = angles[2],
                };
                var (azimuthDeg, elevationDeg) = mounting.ToAzimuthElevation(direction);
                Assert.InRange(azimuthDeg, 0, Math.BitDecrement(360));
                AssertNear(direction, mounting.ToDirection(azimuthDeg, elevationDeg), 1e-9);
            });
}

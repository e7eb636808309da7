using Beamformer.Dsp.Geometry;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Hardware.Instruments.Simulation;
using Microsoft.Extensions.Time.Testing;

namespace Beamformer.Hardware.Tests;

public class PositionerTests
{
    private const string Stock =
        "\\dump_state => 1\n1\nmin_az=-180.000000\nmax_az=450.000000\nmin_el=0.000000\nmax_el=90.000000\nsouth_zero=0\nrot_type=AzEl\ndone";

    private static readonly Mounting Upright = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("RPRT -1")]
    [InlineData("RPRT -21")]
    public async Task A_refused_azimuth_is_tried_a_turn_away_and_the_probe_must_come_to_rest(string refusal)
    {
        using var rotator = new ScriptedInstrument([
            "\\dump_state => RPRT -4",
            "p => 170\n0",
            $"P 270.00 10.00 => {refusal}",
            "P -90.00 10.00 => RPRT 0",
            "p => -40\n10",
            "p => -89.6\n10",
            "p => -89.9\n10",
            "p => -89.9\n10",
        ]);
        using var positioner = await Connect(rotator);
        await positioner.MoveAsync(Upright.ToDirection(270, 10), Token);
        rotator.AssertHeardAllAndNothingElse();
        Assert.Contains("does not tell its limits", Assert.Single(positioner.Warnings));
    }

    [Theory]
    [InlineData("1\n603\nmin_az=-180.000000\nmax_az=180.000000\nmin_el=0.000000\nmax_el=90.000000\nrot_type=AzEl\ndone", 90)]
    [InlineData("1\n603\nmin_az=-180.000000\nmax_az=180.000000\nmin_el=0.000000\nmax_el=90.000000\nrot_type=Az\ndone", 0)]
    [InlineData("0\n603\n-180.000000\n180.000000\n0.000000\n90.000000\n0", 90)]
    public async Task Its_limits_are_read_and_kept_to(string state, double maxElevationDeg)
    {
        using var rotator = new ScriptedInstrument([$"\\dump_state => {state}", "p => 170\n0", "P -160.00 0.00 => RPRT 0", "p => -160\n0"]);
        using var positioner = await Connect(rotator, "&steadyMs=0");
        Assert.Equal(new(-180, 180, 0, maxElevationDeg), positioner.Reach.Limits);
        await positioner.MoveAsync(Upright.ToDirection(200, 0), Token);
        var error = await Assert.ThrowsAsync<InstrumentException>(() => positioner.MoveAsync(Upright.ToDirection(0, -30), Token));
        Assert.Contains("beyond its limits", error.Message);
        rotator.AssertHeardAllAndNothingElse();
    }

    [Fact]
    public async Task A_lost_reply_is_asked_for_again_and_a_move_that_keeps_failing_is_stopped()
    {
        string[] recovering = ["P 5.00 0.00 => RPRT -5", "P 5.00 0.00 => RPRT 0", "p => RPRT -5", "p => 5\n0"];
        string[] failing = ["P 9.00 0.00 => RPRT 0", .. Enumerable.Repeat("p => RPRT -6", 4), "S => RPRT 0"];
        using var rotator = new ScriptedInstrument([Stock, "p => 0\n0", .. recovering, .. failing]);
        using var positioner = await Connect(rotator, "&steadyMs=0");
        await positioner.MoveAsync(Upright.ToDirection(5, 0), Token);
        var error = await Assert.ThrowsAsync<InstrumentException>(() => positioner.MoveAsync(Upright.ToDirection(9, 0), Token));
        Assert.Contains("RPRT -6 4 times", error.Message);
        rotator.AssertHeardAllAndNothingElse();
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(6, 1)]
    [InlineData(1, 0.1)]
    [InlineData(6, 0.01)]
    public void A_slow_or_coarse_rotator_has_arrived_only_once_it_is_at_rest(double speedDegPerS, double resolutionDeg)
    {
        var (arrival, probe, elapsedS) = Follow(new() { SpeedDegPerS = speedDegPerS, ResolutionDeg = resolutionDeg });
        Assert.True(arrival.IsOver);
        Assert.Equal(0, probe.AngleToDeg(Upright.ToDirection(10, 0)), 1e-9);
        Assert.InRange(elapsedS, 10 / speedDegPerS, (12 / speedDegPerS) + 0.3);
    }

    [Fact]
    public void One_that_stops_short_is_given_up_on_long_before_the_time_out()
    {
        var (arrival, _, elapsedS) = Follow(new() { SpeedDegPerS = 6, ShortDeg = 1 });
        Assert.Equal((true, 1), (arrival.HasStoppedShort, arrival.MissDeg));
        Assert.InRange(elapsedS, 5, 10);
    }

    [Theory]
    [InlineData("", 30, 20, 70, 60)]
    [InlineData("azimuthSign=-1&azimuthOffsetDeg=90&elevationSign=-1&elevationOffsetDeg=90", 30, 20, 20, 30)]
    [InlineData("mount=azimuth", 30, 0, 90, 120)]
    [InlineData("mount=azimuth&azimuthOffsetDeg=90&probeElevationDeg=10", 30, 0, 80, 30)]
    [InlineData("mount=azimuth&azimuthSign=-1", 30, 0, 90, 60)]
    [InlineData("mount=rollOverAzimuth", 30, 0, 30, 180)]
    [InlineData("mount=rollOverAzimuth", -30, 90, 30, 270)]
    [InlineData("mount=rollOverAzimuth&azimuthSign=-1&azimuthOffsetDeg=10&rollSign=-1&rollOffsetDeg=5", 30, 20, 40, 25)]
    public void A_pose_gives_the_direction_that_the_mount_makes_of_it(
        string options,
        double azimuthDeg,
        double secondDeg,
        double thetaDeg,
        double phiDeg
    )
    {
        var reach = new Reach(new Mount(new UrlOptions("rotctld", options)), new(-90, 90, 0, 90), Upright);
        var direction = Direction.FromAngles(thetaDeg, phiDeg);
        Assert.Equal(0, reach.DirectionAt(new(azimuthDeg, secondDeg)).AngleToDeg(direction), 1e-9);
        Assert.Equal(0, reach.PoseFor(direction, from: default)!.Value.TravelToDeg(new(azimuthDeg, secondDeg)), 1e-9);
    }

    [Fact]
    public async Task Hamlibs_dummy_rotator_arrives_and_tells_its_limits()
    {
        using var rotctld = await HamlibRotator.Start();
        using var positioner = await Positioner.ConnectAsync(rotctld.Url, Upright, Token);
        Assert.Equal(new(-180, 450, 0, 90), positioner.Reach.Limits);
        await positioner.MoveAsync(Upright.ToDirection(4, 3), Token);
        using var observer = new LineClient(rotctld.Port);
        observer.Send("p\n");
        Assert.Equal("4.00\n3.00\n", await observer.Read(10));
    }

    private static Task<Positioner> Connect(ScriptedInstrument rotator, string options = "") =>
        Positioner.ConnectAsync($"rotctld://{rotator.Address}?settleMs=0{options}", Upright, Token);

    /// <summary>Polls a move of 10° as the driver does, on a clock of the test's own.</summary>
    private static (Arrival Arrival, Direction Probe, double ElapsedS) Follow(PositionerHabits habits)
    {
        var time = new FakeTimeProvider();
        var rotator = new SimulatedPositioner(Upright, time) { Habits = habits, Probe = Upright.ToDirection(0, 0) };
        var arrival = new Arrival(default, new(10, 0), new PositionerOptions("rotctld://localhost"));
        Assert.Equal("RPRT 0", rotator.Answer("P 10 0"));
        while (!arrival.IsOver && !arrival.HasStoppedShort && time.GetUtcNow() - time.Start < TimeSpan.FromMinutes(2))
        {
            time.Advance(TimeSpan.FromMilliseconds(100));
            var angles = new Reply(rotator.Answer("p")!.Replace('\n', ','), IsBlock: false).Numbers(2)!;
            arrival.Observe(new(angles[0], angles[1]), time.GetUtcNow() - time.Start);
        }

        return (arrival, rotator.Probe, (time.GetUtcNow() - time.Start).TotalSeconds);
    }
}

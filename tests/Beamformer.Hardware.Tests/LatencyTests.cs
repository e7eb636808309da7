using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Tests;

public class LatencyTests
{
    [Fact]
    public void The_latency_is_the_median_of_the_latest_replies()
    {
        var meter = new LatencyMeter();
        Assert.Null(meter.Median);
        foreach (var latencyMs in new[] { 4, 500, 3, 5, 0 })
        {
            meter.Add(TimeSpan.FromMilliseconds(latencyMs));
        }

        Assert.Equal(TimeSpan.FromMilliseconds(4), meter.Median);
        for (var reply = 0; reply < 15; reply++)
        {
            meter.Add(TimeSpan.FromMilliseconds(reply < 8 ? 16 : 1));
        }

        Assert.Equal(TimeSpan.FromMilliseconds(16), meter.Median);
    }

    // The safe frame: RF enable and a HOLD in 3 bytes, a chain of 4 + 35 and its pulse, and 46 words of 6 bytes with theirs.
    [Theory]
    [InlineData(8187, false, 1)]
    [InlineData(251, false, 2)]
    [InlineData(251, true, 3)]
    [InlineData(59, true, 7)]
    public void A_frame_waits_for_a_reply_to_each_piece_and_to_its_commit(int pieceBytes, bool isStaged, int replies)
    {
        var cost = ArrayConfiguration.Load(Repository.PathOf("hw-config/serial-92.json")).Wiring.Links[0].Cost;
        var latency = TimeSpan.FromMilliseconds(16);
        Assert.Equal(320, cost.ProgramBytes);
        Assert.Equal(replies * latency, cost.TimeWith(new ReplyTiming(latency, pieceBytes), isStaged) - cost.WireTime);
    }
}

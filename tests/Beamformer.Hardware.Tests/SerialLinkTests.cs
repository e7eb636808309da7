using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public sealed class SerialLinkTests : IDisposable
{
    private const string Both = "generic-phase-8 generic-attenuator-7";

    private readonly ScratchFolder _folder = new();
    private readonly Random _random = new(1);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task With_8_percent_of_the_traffic_damaged_10000_commands_latch_no_wrong_frame()
    {
        using var cable = new PtyCable { ToDevice = Damage(seed: 1), ToHost = Damage(seed: 2) };
        var wiring = Wired(3, Serial(cable.HostPath), Bank("pe44820", "0-5"), Bank("hmc624a", "6"));
        using var controller = new PtyController(wiring, "a", cable.DevicePath);
        using var hardware = ArrayHardware.Open(wiring);
        var acknowledged = 0;
        for (var command = 0; command < 10_000; command++)
        {
            var codes = wiring.RandomCodes(_random);
            var latched = new List<ChannelCodes[]>();
            try
            {
                hardware.Latch(codes, SignalPath.Transmit);
                latched = Drain(controller);
                Assert.Single(latched, frame => frame.SequenceEqual(codes));
                acknowledged++;
            }
            catch (HardwareFaultException)
            {
                await Recovered(hardware);
                latched = Drain(controller);
            }

            Assert.All(latched, frame => Assert.True(frame.SequenceEqual(codes) || frame.SequenceEqual(wiring.SafeCodes)));
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{acknowledged} acknowledged, {hardware.Status.Links[0].Retries} retries");
        Assert.InRange(acknowledged, 9800, 10_000);
        Assert.True(hardware.Status.Links[0].Retries > 500);
    }

    [Fact]
    public async Task An_unplugged_controller_is_reported_while_idle_and_recovers_safe()
    {
        var port = _folder.PathOf("ttyACM0");
        var wiring = Wired(1, Serial(port), Bank(Both));
        using var hardware = ArrayHardware.Open(wiring);
        Assert.Contains("ttyACM0 does not exist", hardware.Status.Links[0].Fault);
        for (var plugging = 0; plugging < 2; plugging++)
        {
            using (var cable = new PtyCable())
            using (var controller = new PtyController(wiring, "a", cable.DevicePath))
            {
                File.CreateSymbolicLink(port, cable.HostPath);
                await Recovered(hardware);
                AssertSafeAndThenSteerable(hardware, wiring, controller);
                File.Delete(port);
                cable.Dispose();
            }

            await Eventually.True(() => hardware.Status.LastFault?.Contains("unplugged") ?? false, "the loss is noticed");
            Assert.Equal(ArrayState.Faulted, hardware.Status.State);
        }
    }

    [Fact]
    public async Task A_controller_that_reboots_and_prints_junk_is_given_everything_again()
    {
        using var cable = new PtyCable();
        var wiring = Wired(1, Serial(cable.HostPath) with { TimeoutMs = 10_000 }, Bank("pe44820"), Bank("hmc624a", "1"));
        using var first = new PtyController(wiring, "a", cable.DevicePath);
        using var hardware = ArrayHardware.Open(wiring);
        AssertSafeAndThenSteerable(hardware, wiring, first);

        first.Dispose();
        cable.ToHost = bytes => [.. "boot v1.0\r\n"u8, .. bytes];
        using var second = new PtyController(wiring, "a", cable.DevicePath);
        await Eventually.True(() => hardware.Status.LastFault?.Contains("restarted") ?? false, "the restart is noticed");
        await Recovered(hardware);
        AssertSafeAndThenSteerable(hardware, wiring, second);
    }

    [Fact]
    public async Task When_one_link_stalls_nothing_is_committed_and_both_end_safe()
    {
        using PtyCable good = new(),
            bad = new();
        var wiring = new Wiring(
            new AntennaArray(1, 0.05),
            new HardwareSettings
            {
                Links = new Dictionary<string, LinkSettings>
                {
                    ["a"] = Serial(good.HostPath),
                    ["b"] = Serial(bad.HostPath) with { TimeoutMs = 1000 },
                },
                Banks = [Bank(Both, "0", "0-5"), Bank(Both, "0", "6-11", "b")],
            }
        );
        using PtyController a = new(wiring, "a", good.DevicePath),
            b = new(wiring, "b", bad.DevicePath);
        using var hardware = ArrayHardware.Open(wiring);
        var first = wiring.RandomCodes(_random);
        hardware.Latch(first, SignalPath.Transmit);
        Assert.Equal(first, a.Simulator.Codes()[..6].Concat(b.Simulator.Codes()[6..]));

        Drain(a);
        bad.ToDevice = _ => [];
        Assert.StartsWith(
            "Link \"b\" is down: the controller on",
            Assert.Throws<HardwareFaultException>(() => hardware.Latch(Codes(), SignalPath.Transmit)).Message
        );
        Assert.Equal(wiring.SafeCodes[..6], Assert.Single(Drain(a))[..6]);
        await Eventually.True(() => b.Simulator.Codes()[6..].SequenceEqual(wiring.SafeCodes[6..]), "the watchdog trips");

        bad.ToDevice = bytes => bytes;
        await Recovered(hardware);
        hardware.Latch(first, SignalPath.Transmit);
        Assert.Equal(first[6..], b.Simulator.Codes()[6..]);
    }

    [Fact]
    public void A_frame_is_one_write_and_its_reply_is_not_read_byte_by_byte()
    {
        using var cable = new PtyCable();
        var settings = Serial(cable.HostPath) with { WatchdogMs = 0 };
        var wiring = Wired(3, settings, Bank(Both));
        using var controller = new PtyController(wiring, "a", cable.DevicePath);
        var channel = new CountingChannel(settings.OpenChannel(TestContext.Current.CancellationToken));
        var link = new ControllerLink(settings, wiring.Links[0], _ => channel);
        link.Open(new Frame(), TestContext.Current.CancellationToken);
        var frame = wiring.Links[0].WholeFrames().Last();
        channel.Writes.Clear();
        channel.Reads.Clear();
        link.Apply(frame);
        link.Close();
        Assert.InRange(
            Assert.Single(channel.Writes.DistinctBy(Convert.ToHexString)).Length,
            frame.Commit.ByteCount,
            1.15 * frame.Commit.ByteCount
        );
        Assert.All(channel.Reads, count => Assert.True(count >= 10));
    }

    [Fact]
    public void A_port_that_is_taken_or_lacks_DTR_or_is_no_port_says_so()
    {
        using var pty = new Pty();
        Assert.Contains("has no DTR line", Assert.Throws<LinkException>(() => SerialPorts.Open(pty.Path, 9600, dtr: true)).Message);
        using var first = SerialPorts.Open(pty.Path, 9600, dtr: false);
        Assert.Contains("is in use", Assert.Throws<LinkException>(() => SerialPorts.Open(pty.Path, 9600, dtr: false)).Message);
        Assert.Contains(
            "cannot be set up as a serial port",
            Assert.Throws<LinkException>(() => SerialPorts.Open(_folder.Write("plain", ""), 9600, dtr: false)).Message
        );
    }

    [Fact]
    public void A_port_is_exclusive_for_as_long_as_it_is_open_whoever_else_tries_it()
    {
        using var pty = new Pty();
        using (SerialPorts.Open(pty.Path, 9600, dtr: false))
        {
            Assert.True(pty.IsExclusive);
            Assert.Throws<LinkException>(() => SerialPorts.Open(pty.Path, 9600, dtr: false));
            Assert.True(pty.IsExclusive);
        }

        Assert.False(pty.IsExclusive);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Either_kind_of_port_carries_bytes_and_closes_after_its_peer_has_stalled(bool plainCalls)
    {
        using var pty = new Pty();
        using var channel = plainCalls
            ? SerialPorts.Open(pty.Path, 115200, false)
            : new SerialPortChannel(SerialPorts.SetUp(pty.Path, 115200, false));
        var buffer = new byte[16];
        Assert.Equal(0, channel.Read(buffer, TimeSpan.FromMilliseconds(5)));
        pty.Write([0, 13, 10, 17, 255]);
        Assert.Equal([0, 13, 10, 17, 255], buffer[..channel.Read(buffer, Eventually.Patience)]);
        Assert.Contains(
            "stalled",
            Assert.Throws<LinkException>(() => channel.Write(new byte[1 << 20], TimeSpan.FromMilliseconds(50))).Message
        );
    }

    // Generous times, so that a busy test machine is not taken for a fault.
    private static SerialLinkSettings Serial(string port) =>
        new()
        {
            Port = port,
            WatchdogMs = 3000,
            TimeoutMs = 3000,
        };

    private static Task Recovered(ArrayHardware hardware) =>
        Eventually.True(() => hardware.Status.State == ArrayState.Safe, "the link is back");

    private static List<ChannelCodes[]> Drain(PtyController controller)
    {
        var frames = new List<ChannelCodes[]>();
        while (controller.Latched.TryDequeue(out var frame))
        {
            frames.Add(frame);
        }

        return frames;
    }

    private static Func<byte[], byte[]> Damage(int seed)
    {
        var random = new Random(seed);
        return bytes =>
        {
            var (at, junk) = (random.Next(bytes.Length), new byte[random.Next(1, 20)]);
            random.NextBytes(junk);
            return random.NextDouble() >= 0.08
                ? bytes
                : random.Next(3) switch
                {
                    0 => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
                    1 => bytes[..at],
                    _ => [.. bytes[..at], .. junk, .. bytes[at..]],
                };
        };
    }

    private void AssertSafeAndThenSteerable(ArrayHardware hardware, Wiring wiring, PtyController controller)
    {
        Assert.Equal(wiring.SafeCodes, controller.Simulator.Codes());
        var codes = wiring.RandomCodes(_random);
        hardware.Latch(codes, SignalPath.Transmit);
        Assert.Equal(codes, controller.Simulator.Codes());
    }

    private sealed class CountingChannel(IByteChannel inner) : IByteChannel
    {
        public List<byte[]> Writes { get; } = [];

        public List<int> Reads { get; } = [];

        public void Write(ReadOnlySpan<byte> bytes, TimeSpan timeout)
        {
            Writes.Add(bytes.ToArray());
            inner.Write(bytes, timeout);
        }

        public int Read(Span<byte> buffer, TimeSpan timeout)
        {
            var count = inner.Read(buffer, timeout);
            Reads.AddRange(count == 0 ? [] : [count]);
            return count;
        }

        public void Dispose() => inner.Dispose();
    }
}

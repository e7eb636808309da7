using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>What each kind of link is made of, and what a frame costs on it. The settings themselves know no driver.</summary>
internal static class LinkKinds
{
    /// <summary>The real link, not yet opened, or null where emulated chips always stand in.</summary>
    public static ILink? CreateLink(this LinkSettings settings, LinkWiring wiring) =>
        settings switch
        {
            SimulatedLinkSettings => null,
            SpiLinkSettings spi => new DirectLink(new SpiBus(new SpidevPorts(spi), wiring)),
            Ft232HLinkSettings ft232H => new DirectLink(new SpiBus(new Ft232HPorts(ft232H), wiring)),
            ControllerLinkSettings controller => new ControllerLink(controller, wiring, controller.OpenChannel),
            _ => throw Missing(settings),
        };

    public static IByteChannel OpenChannel(this ControllerLinkSettings settings, CancellationToken cancellation) =>
        settings switch
        {
            SerialLinkSettings serial => SerialPorts.Open(serial.Port, serial.Baud, serial.Dtr),
            TcpLinkSettings tcp => TcpChannel.Connect(tcp.Host, tcp.Port, TimeSpan.FromMilliseconds(tcp.BootMs), cancellation),
            _ => throw Missing(settings),
        };

    /// <summary>What it takes to send the costliest of these frames.</summary>
    public static FrameCost CostOf(this LinkSettings settings, IEnumerable<Frame> frames) =>
        frames.Select(frame => CostOf(settings, frame)).MaxBy(cost => cost.WireTime);

    /// <summary>The wire time of a frame that the controller holds in its table. Its bits must still cross the bus.</summary>
    public static TimeSpan RecallTime(this ControllerLinkSettings settings, Frame frame) =>
        BusTime(settings, frame) + settings.SerialTime(Protocol.RecallExchangeBytes);

    private static FrameCost CostOf(LinkSettings settings, Frame frame)
    {
        if (settings is not ControllerLinkSettings controller)
        {
            return new FrameCost(BusTime(settings, frame), 0);
        }

        var programBytes = new ProgramWriter().Write(frame).Length;
        return new FrameCost(BusTime(settings, frame) + controller.SerialTime(programBytes + Protocol.LoadExchangeBytes), programBytes);
    }

    private static TimeSpan BusTime(LinkSettings settings, Frame frame) =>
        settings.BusClockHz is { } clockHz ? TimeSpan.FromSeconds(8.0 * frame.ByteCount / clockHz) : TimeSpan.Zero;

    private static NotSupportedException Missing(LinkSettings settings) =>
        new($"A {settings.Kind} link has no driver; add one to {nameof(LinkKinds)}.");
}

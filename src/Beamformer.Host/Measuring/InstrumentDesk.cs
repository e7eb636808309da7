using Beamformer.Dsp;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Hardware.Instruments.Simulation;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Measuring;

/// <summary>A request's instruments, checked and with their names looked up. Either may be absent.</summary>
internal sealed record InstrumentChoice
{
    public string? ReceiverUrl { get; init; }

    public string? PositionerUrl { get; init; }

    /// <summary>The simulated bench, if the receiver is its analyser.</summary>
    public SimulatedBench? Simulated { get; init; }

    /// <summary>If so, it moves the simulated probe by itself.</summary>
    public bool IsPositionerSimulated { get; init; }

    public AnalyserHabits? AnalyserHabits { get; init; }

    public PositionerHabits? PositionerHabits { get; init; }

    public bool CanMoveProbe => Simulated is not null || PositionerUrl is not null;

    public bool MeasuresPhase => ReceiverUrl is not null && Receivers.Create(ReceiverUrl).MeasuresPhase;
}

/// <summary>Hands the instruments to one user at a time, since a second would change their settings under the first.</summary>
internal sealed class InstrumentDesk(NamedInstruments named, SimulatedInstruments simulated, LiveSetup live)
{
    private int _isLent;

    public IReadOnlyList<NamedInstrument> Named => named.All;

    /// <summary>Touches no instrument.</summary>
    public InstrumentChoice Choose(string? instrument, string? positioner)
    {
        var choice = new InstrumentChoice();
        if (instrument is not null)
        {
            choice = InvalidInputException.Within("instrument", () => WithReceiver(choice, named.UrlOf(instrument)));
        }

        return positioner is null
            ? choice
            : InvalidInputException.Within("positioner", () => WithPositioner(choice, named.UrlOf(positioner)));
    }

    /// <summary>Connects the positioner. The receiver is left alone until <see cref="Instruments.ConnectReceiverAsync"/>.</summary>
    public async Task<Instruments> LendAsync(InstrumentChoice choice, CancellationToken cancellation)
    {
        if (Interlocked.Exchange(ref _isLent, 1) == 1)
        {
            throw new ConflictException("The instruments are in use. Wait for the measurement or the trial that has them.");
        }

        try
        {
            AdoptHabits(choice);
            var positioner = choice.PositionerUrl is { } url
                ? await Positioner.ConnectAsync(url, live.Current.Array.Mounting, cancellation)
                : null;
            return new Instruments(choice, positioner, TakeBack);
        }
        catch
        {
            TakeBack();
            throw;
        }
    }

    /// <summary>Only reads, so it need not wait for whoever has the instruments.</summary>
    public async Task<Reach> ReachOfAsync(string positioner, CancellationToken cancellation)
    {
        var choice = Choose(instrument: null, positioner);
        if (Volatile.Read(ref _isLent) == 0)
        {
            AdoptHabits(choice);
        }

        using var connected = await Positioner.ConnectAsync(choice.PositionerUrl!, live.Current.Array.Mounting, cancellation);
        return connected.Reach;
    }

    private void TakeBack() => Volatile.Write(ref _isLent, 0);

    private void AdoptHabits(InstrumentChoice choice)
    {
        if (choice.AnalyserHabits is { } analyser)
        {
            simulated.Bench.Adopt(analyser);
        }

        if (choice.PositionerHabits is { } positioner)
        {
            simulated.Bench.Adopt(positioner);
        }
    }

    private InstrumentChoice WithReceiver(InstrumentChoice choice, string url)
    {
        if (SimulatedInstruments.IsNamedBy(url))
        {
            (url, var habits) = simulated.Analyser(url);
            choice = choice with { AnalyserHabits = habits };
        }

        Receivers.Create(url);
        named.RequireAllowed(url);
        return choice with { ReceiverUrl = url, Simulated = simulated.At(url) };
    }

    private InstrumentChoice WithPositioner(InstrumentChoice choice, string url)
    {
        if (SimulatedInstruments.IsNamedBy(url))
        {
            (url, var habits) = simulated.Positioner(url);
            choice = choice with { PositionerHabits = habits };
        }

        var port = new PositionerOptions(url).Url.Address?.Port;
        return choice with { PositionerUrl = url, IsPositionerSimulated = port == choice.Simulated?.PositionerPort };
    }
}

using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>Reports a link's bus traffic, a line for each step, just before it is sent.</summary>
internal sealed class LoggingLink(string name, ILink inner, Action<string> log) : ILink
{
    public TimeSpan? PollInterval => inner.PollInterval;

    public long Retries => inner.Retries;

    public long TableBytes => inner.TableBytes;

    public ReplyTiming? Replies => inner.Replies;

    public void Open(Frame safeFrame, CancellationToken cancellation)
    {
        inner.Open(safeFrame, cancellation);
        log($"{name} open");
    }

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        inner.Transfer(select, sent, received);
        log(
            $"{name} setup select {select} {Convert.ToHexString(sent)}{(received.IsEmpty ? "" : $" read {Convert.ToHexString(received)}")}"
        );
    }

    public void Stage(Frame frame)
    {
        Log("stage", frame.Stage);
        inner.Stage(frame);
    }

    public void Commit(Frame frame)
    {
        Log("commit", frame.Commit);
        inner.Commit(frame);
    }

    public void Apply(Frame frame)
    {
        Log("stage", frame.Stage);
        Log("commit", frame.Commit);
        inner.Apply(frame);
    }

    public void ClearTable()
    {
        log($"{name} clear table");
        inner.ClearTable();
    }

    public void AppendToTable(Frame frame)
    {
        Log("store", frame.Stage);
        Log("store", frame.Commit);
        inner.AppendToTable(frame);
    }

    public void Recall(int entry, Frame frame)
    {
        log($"{name} recall {entry}");
        inner.Recall(entry, frame);
    }

    public void Poll() => inner.Poll();

    public void Salvage(Frame safeFrame)
    {
        log($"{name} failed; trying the safe frame");
        inner.Salvage(safeFrame);
    }

    public void Close() => inner.Close();

    private void Log(string phase, BusProgram program)
    {
        foreach (var step in program.Steps)
        {
            log(
                $"{name} {phase} "
                    + step.Kind switch
                    {
                        BusStepKind.Write => $"select {step.Line} {Convert.ToHexString(program.BytesOf(step))}",
                        BusStepKind.Pulse => $"pin {step.Line} pulse",
                        _ => $"pin {step.Line} {(step.Kind == BusStepKind.PinHigh ? "high" : "low")}",
                    }
            );
        }
    }
}

using Beamformer.Host.Control;

namespace Beamformer.Host.Sockets;

/// <summary>One client's side of a line protocol. It knows nothing of sockets.</summary>
internal interface IConversation
{
    MessageFramer Framer { get; }

    /// <summary>
    /// For a message that must wait its turn: if it will go safe, does that at once. The message is still answered later.
    /// </summary>
    Task AnticipateSafeAsync(Message message, Caller caller) => Task.CompletedTask;

    /// <summary>Called before the first answer, if the same client's earlier connections were still running when this one opened.</summary>
    void CatchUp() { }

    /// <summary>Called after the last answer, and before the client can see the connection close.</summary>
    void End() { }

    /// <summary>Gives the whole reply, which may be empty, or null to hang up.</summary>
    Task<byte[]?> AnswerAsync(Message message, Caller caller, CancellationToken stopping);
}

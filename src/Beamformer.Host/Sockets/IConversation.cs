namespace Beamformer.Host.Sockets;

/// <summary>One client's side of a line protocol. It knows nothing of sockets.</summary>
internal interface IConversation
{
    MessageFramer Framer { get; }

    /// <summary>Gives the whole reply, which may be empty, or null to hang up.</summary>
    Task<byte[]?> AnswerAsync(Message message, CancellationToken stopping);
}

// Go's sumdb/note and torchwood as judges of our signed notes. It takes one task as JSON, in its
// argument, and prints one answer.
package main

import (
	"bytes"
	"crypto/ed25519"
	"encoding/json"
	"log"
	"os"

	"filippo.io/torchwood"
	"golang.org/x/mod/sumdb/note"
)

// Torchwood makes a cosignature verifier only from a private key, so a witness comes with its seed.
type party struct {
	Name string
	Seed []byte
}

type task struct {
	Witness party
	// Text is signed by Log, and cosigned by Witness.
	Log  party
	Text string
	// Notes are opened under LogKey, and under Witness if there is one.
	LogKey string
	Notes  []string
}

type opened struct {
	Error   string   `json:"error,omitempty"`
	Signers []string `json:"signers,omitempty"`
	Origin  string   `json:"origin,omitempty"`
	Size    int64    `json:"size"`
	Root    []byte   `json:"root,omitempty"`
	Time    int64    `json:"time,omitempty"`
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func cosigner(witness party) *torchwood.CosignatureSigner {
	return must(torchwood.NewCosignatureSigner(witness.Name, ed25519.NewKeyFromSeed(witness.Seed)))
}

func sign(t task) map[string]string {
	secret, logKey, err := note.GenerateKey(bytes.NewReader(t.Log.Seed), t.Log.Name)
	signer := must(note.NewSigner(must(secret, err)))
	witness := cosigner(t.Witness)
	signed := must(note.Sign(&note.Note{Text: t.Text}, signer, witness))
	return map[string]string{
		"note":       string(signed),
		"logKey":     logKey,
		"witnessKey": witness.Verifier().String(),
	}
}

func open(written string, verifiers note.Verifiers) opened {
	read, err := note.Open([]byte(written), verifiers)
	if err != nil {
		return opened{Error: err.Error()}
	}
	checkpoint, err := torchwood.ParseCheckpoint(read.Text)
	if err != nil {
		return opened{Error: err.Error()}
	}
	answer := opened{Origin: checkpoint.Origin, Size: checkpoint.N, Root: checkpoint.Hash[:]}
	for _, signature := range read.Sigs {
		answer.Signers = append(answer.Signers, signature.Name)
		// The start of the log's own signature would read as a time too.
		if time, err := torchwood.CosignatureTimestamp(signature); err == nil && signature.Name != checkpoint.Origin {
			answer.Time = time
		}
	}
	return answer
}

func openAll(t task) []opened {
	verifiers := []note.Verifier{must(note.NewVerifier(t.LogKey))}
	if t.Witness.Name != "" {
		verifiers = append(verifiers, cosigner(t.Witness).Verifier())
	}
	var answers []opened
	for _, written := range t.Notes {
		answers = append(answers, open(written, note.VerifierList(verifiers...)))
	}
	return answers
}

func main() {
	var t task
	if err := json.Unmarshal([]byte(os.Args[1]), &t); err != nil {
		log.Fatal(err)
	}
	var answer any
	if t.Text != "" {
		answer = sign(t)
	} else {
		answer = openAll(t)
	}
	os.Stdout.Write(must(json.Marshal(answer)))
}

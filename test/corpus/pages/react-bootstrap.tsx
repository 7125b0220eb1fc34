'use client'
// click: text=Shipping
// click: text=Sort by
// click: text=Newest
// click: text=Show terms

import 'bootstrap/dist/css/bootstrap.min.css'
import { useState } from 'react'
import { Accordion, Alert, Button, Card, Col, Container, Dropdown, Form, Modal, Row } from 'react-bootstrap'

export default function Page() {
  const [isOpen, setOpen] = useState(false)
  const [order, setOrder] = useState<string | null>('price')
  return (
    <Container className="py-4">
      <Alert variant="success">Sorted on {order}</Alert>
      <Row className="g-3">
        <Col md={6}>
          <Card body>
            <Form>
              <Form.Group className="mb-3" controlId="email">
                <Form.Label>Email</Form.Label>
                <Form.Control type="email" placeholder="you@example.com" />
              </Form.Group>
              <Form.Check id="remember" type="switch" label="Remember me" className="mb-3" defaultChecked />
              <Button onClick={() => setOpen(true)}>Show terms</Button>
            </Form>
          </Card>
        </Col>
        <Col md={6}>
          <Dropdown className="mb-3" onSelect={setOrder}>
            <Dropdown.Toggle variant="outline-secondary">Sort by</Dropdown.Toggle>
            <Dropdown.Menu>
              <Dropdown.Item eventKey="price">Cheapest</Dropdown.Item>
              <Dropdown.Item eventKey="date">Newest</Dropdown.Item>
            </Dropdown.Menu>
          </Dropdown>
          <Accordion>
            <Accordion.Item eventKey="shipping">
              <Accordion.Header>Shipping</Accordion.Header>
              <Accordion.Body>Two days, to any address.</Accordion.Body>
            </Accordion.Item>
          </Accordion>
        </Col>
      </Row>
      <Modal show={isOpen} onHide={() => setOpen(false)} centered>
        <Modal.Header closeButton>
          <Modal.Title>Terms</Modal.Title>
        </Modal.Header>
        <Modal.Body>Be kind to the tea.</Modal.Body>
      </Modal>
    </Container>
  )
}
